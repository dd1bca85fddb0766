"""The embedding demo, and a record of what its head shows and plays."""

import base64
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import psutil
import soundfile
from playwright.sync_api import Page

import visemes
from tests.web.harness import ROOT, SAMPLE

# Keeps all that goes to the speakers, and at each picture the jaw and the moment that is being heard.
SPY = """
const recorder = `registerProcessor("recorder", class extends AudioWorkletProcessor {
  process([[samples]]) {
    this.frame = Math.max(this.frame ?? 0, currentFrame);  // Chrome's count stands still now and then
    if (samples) this.port.postMessage([this.frame, [...samples]]);
    this.frame += 128;
    return true;
  }
})`;
const connect = AudioNode.prototype.connect, Context = AudioContext;
window.sound = [], window.shown = [], window.sockets = [];
window.WebSocket = class extends WebSocket { constructor(url) { super(url); sockets.push(this); } };
window.AudioContext = class extends Context {
  constructor(options) {
    super(options);
    window.context = this;
    this.speakers = new GainNode(this);
    this.ready = this.audioWorklet.addModule(URL.createObjectURL(new Blob([recorder], {type: "text/javascript"})));
    this.ready.then(() => {
      const node = new AudioWorkletNode(this, "recorder");
      node.port.onmessage = ({data}) => sound.push(data);
      connect.call(connect.call(this.speakers, node), super.destination);
    });
  }
  get destination() { return this.speakers; }
};
addEventListener("load", () => {
  window.head = document.querySelector("talking-avatar");
  (function watch() {
    requestAnimationFrame(watch);
    const {contextTime, performanceTime} = window.context?.getOutputTimestamp() ?? {};
    const heard = contextTime + (performance.now() - performanceTime) / 1000;
    if (contextTime && context.state === "running") shown.push([heard, head.weights.jawOpen ?? 0]);
  })();
});
"""


@contextmanager
def demo_site(*options: str, token: str = "") -> Iterator[str]:
    command = [sys.executable, ROOT / "demos/embedding.py", *options]
    env = {**os.environ, "PYTHONPATH": str(ROOT), "AVATAR_TOKEN": token}
    with subprocess.Popen(command, cwd=ROOT, env=env, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            for child in psutil.Process(process.pid).children():
                child.terminate()
            process.terminate()


def played(page: Page) -> tuple[np.ndarray, int]:
    """The speakers' samples from the audio clock's zero, and their rate."""
    blocks = json.loads(page.evaluate("JSON.stringify(sound)"))
    samples = np.zeros(blocks[-1][0] + len(blocks[-1][1]))
    for start, block in blocks:
        samples[start : start + len(block)] = block
    return samples, page.evaluate("context.sampleRate")


def lip_lag(page: Page) -> tuple[float, float]:
    """Seconds by which the jaw on show trails the sound, and how well it then matches that sound's own track."""
    times, shown = np.array(page.evaluate("shown")).T
    samples, rate = played(page)
    jaw = visemes.animate(samples, sample_rate=rate, delay=0.08).curves["jawOpen"]
    lags = np.arange(-0.3, 0.3, 0.002)
    clock = np.arange(len(jaw)) / visemes.FPS
    matches = [np.corrcoef(shown, np.interp(times - lag, clock, jaw))[0, 1] for lag in lags]
    return lags[np.argmax(matches)], max(matches)


def assert_articulation_scales_the_jaw(page: Page) -> None:
    widest = """async ([text, articulation]) => {
      Object.assign(head, { articulation }).push(text);
      shown.length = 0;
      await head.end();
      return Math.max(...shown.map(([, jaw]) => jaw));
    }"""
    text = base64.b64encode(sample_pcm(2).tobytes()).decode()
    mumbled, shouted = (page.evaluate(widest, [text, articulation]) for articulation in (0.2, 2))
    assert shouted > 2 * mumbled


def sample_pcm(seconds: float) -> np.ndarray:
    samples, rate = soundfile.read(SAMPLE, dtype="int16")
    return samples[: round(seconds * rate)]
