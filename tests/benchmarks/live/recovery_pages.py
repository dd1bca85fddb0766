"""How soon the head page, the embedded head and the studio's program are back in step after each fault.

    python -m tests.benchmarks.live.recovery_pages [FAULT...]

Chromium's microphone plays speech, and what a page shows is compared with the engine's track of what it captured. The
program has the desk's voice, and plays it. Nothing is drawn with WebGL. The plug is pulled in the page's script.
"""

import argparse
import base64
import json
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np

import visemes
from tests.avatar.server.studio_client import StudioClient
from tests.benchmarks.live.recovery_measure import (
    AFTER_SECONDS,
    FAULT_SECONDS,
    OPEN,
    VOWELS,
    held_open,
    recovery,
    stopped,
    write_speech,
)
from tests.web.harness import NO_WEBGL, PLUGS, chromium, serving

PROBES = """vowels => {
  Object.assign(window, { shown: [], heard: [], pcm: [] });
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context, ...options) {
      super(context, ...options);
      window.rate = context.sampleRate;
      this.port.addEventListener("message", ({ data }) => {
        heard.push(Date.now() / 1000 - (context.currentTime - data.time));
        pcm.push(btoa(String.fromCharCode(...new Uint8Array(data.pcm.buffer))));
      });
    }
  };
  let weights = {};
  Object.defineProperty(Object.prototype, "watchedMomentAt", { value(...when) {
    const moment = this.momentAt(...when);
    if (moment?.names) weights = Object.fromEntries(moment.names.map((name, at) => [name, moment.values[at]]));
    return moment;
  } });
  const request = requestAnimationFrame;
  window.requestAnimationFrame = draw => request(now => {
    draw(now);
    const onShow = document.querySelector("talking-avatar")?.weights ?? weights;
    for (const shape of document.querySelectorAll("#shapes li")) {
      onShow[`viseme_${shape.textContent}`] = Number(shape.style.getPropertyValue(shape.style[0]));
    }
    shown.push([Date.now() / 1000, vowels.reduce((sum, name) => sum + (onShow[name] ?? 0), 0)]);
  });
}"""
EMBED = """async () => {
  await import("/static/embed.js");
  document.body.replaceChildren(document.createElement("talking-avatar"));
  const listen = async () => {
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch(() => void setTimeout(listen, 200));
    if (stream) stream.getTracks()[0].onended = listen, document.body.firstChild.listen(stream, { play: true });
  };
  await listen();
}"""
# Whose microphone each face follows.
VOICES = {"head": "head", "embed": "embed", "program": "desk"}


class Show:
    def __init__(self, stack, folder):
        self._stack, self._options = stack, ("--data-dir", str(folder))
        self.address, self.server = stack.enter_context(serving(*self._options))
        StudioClient(self.address).change(voice={"pass_through": True})
        write_speech(folder / "speech.wav")
        self.browser = stack.enter_context(chromium(folder, voice=folder / "speech.wav"))
        paths = {"head": "", "embed": "api/info", "desk": "studio", "program": "program"}
        self.pages = {name: self._open(path) for name, path in paths.items()}
        for name in ("head", "desk"):
            self.pages[name].get_by_role("button", name="Use microphone").click()
        self.pages["embed"].evaluate(EMBED)
        for name in ("embed", "program"):
            self.pages[name].mouse.click(10, 10)

    def _open(self, path):
        page = self.browser.new_page(viewport={"width": 400, "height": 300}, permissions=["microphone"])
        page.set_default_timeout(120_000)
        page.add_init_script(f"{NO_WEBGL}{PLUGS}({PROBES})({VOWELS})")
        if path == "program":
            watched = lambda route: route.fetch().text().replace(".momentAt(", ".watchedMomentAt(")  # noqa: E731
            page.route("**/*.js", lambda route: route.fulfill(body=watched(route), content_type="text/javascript"))
        page.goto(self.address + path)
        return page

    @contextmanager
    def server_stopped(self):
        with stopped([self.server.pid]):
            yield

    @contextmanager
    def browser_stopped(self):
        processes = self.browser.new_browser_cdp_session().send("SystemInfo.getProcessInfo")["processInfo"]
        with stopped([process["id"] for process in processes]):
            yield

    @contextmanager
    def viewers_not_reading(self):
        with paused([self.pages[name] for name in VOICES]):
            yield

    @contextmanager
    def desk_paused(self):
        with paused([self.pages["desk"]]):
            yield

    @contextmanager
    def server_restarted(self):
        self.server.kill()
        yield
        _, self.server = self._stack.enter_context(serving(*self._options, "--port", str(urlsplit(self.address).port)))

    @contextmanager
    def unplugged(self):
        for name in VOICES.values():
            self.pages[name].evaluate("unplug()")
        yield
        for name in VOICES.values():
            self.pages[name].evaluate("plugIn()")


@contextmanager
def paused(pages):
    """The pages' scripts stand still, while their sound and the network go on."""
    sessions = [page.context.new_cdp_session(page) for page in pages]
    for session in sessions:
        session.send("Debugger.enable")
        session.send("Debugger.pause")
    yield
    for session in sessions:
        session.send("Debugger.disable")


def wanted_by(page):
    times, chunks, rate = json.loads(page.evaluate("JSON.stringify([heard, pcm, rate])"))
    samples = np.frombuffer(b"".join(map(base64.b64decode, chunks)), "<i2") / 32_768
    curves = visemes.animate(samples, sample_rate=rate).curves
    return np.maximum.accumulate(times), sum(curves[name] for name in VOWELS)[: len(times)]


def try_fault(show, fault):
    for page in show.pages.values():
        page.evaluate("shown.length = heard.length = pcm.length = 0")
    time.sleep(AFTER_SECONDS)
    show.pages["head"].wait_for_function(f"() => shown.at(-1)?.[1] > {OPEN}")
    began = time.time()
    with getattr(show, fault)():
        time.sleep(FAULT_SECONDS)
    ended = time.time()
    time.sleep(AFTER_SECONDS)
    figures = {}
    for face, voice in VOICES.items():
        shown = np.array(json.loads(show.pages[face].evaluate("JSON.stringify(shown)"))).T
        figures[face] = recovery(shown, wanted_by(show.pages[voice]), began, ended)
        # A page that stands still cannot shut the mouth.
        if fault not in ("browser_stopped", "viewers_not_reading"):
            figures[face]["held_open_s"] = held_open(shown, began, ended)
    return figures


FAULTS = ("server_stopped", "browser_stopped", "viewers_not_reading", "desk_paused", "server_restarted", "unplugged")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("faults", nargs="*", metavar="FAULT", help=f"some of {', '.join(FAULTS)}")
    faults = parser.parse_args().faults or FAULTS
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        show = Show(stack, Path(name))
        time.sleep(AFTER_SECONDS)
        print(json.dumps({fault: try_fault(show, fault) for fault in faults}))
