"""How far the embedded head's jaw trails the sound that it plays, in Chromium, for each kind of source.

    python -m tests.benchmarks.pages.embedding_sync [--seconds S]

All that goes to the speakers is recorded and animated again. The lag is the shift at which the jaw that the element
had at each animation frame matches that track best. Nothing is drawn, so the screen's own delay comes on top.
"""

import argparse
import base64
import json
import tempfile
from pathlib import Path

import numpy as np

from tests.web.embed.embedding import SPY, demo_site, lip_lag, played, sample_pcm
from tests.web.harness import NO_WEBGL, chromium

HELPERS = """
const sleep = milliseconds => new Promise(wake => setTimeout(wake, milliseconds));
const pcm = new Int16Array(Uint8Array.from(atob(text), letter => letter.charCodeAt(0)).buffer);
const rate = Number(head.getAttribute("sample-rate")), seconds = pcm.length / rate;
async function pace(milliseconds, speed) {
  head.wake();
  await context.ready;
  const size = Math.round(rate * milliseconds / 1000), start = performance.now();
  for (let at = 0; at < pcm.length; at += size) {
    await sleep(start + 1000 * at / rate / speed - performance.now());
    head.push(pcm.subarray(at, at + size));
  }
  while (head.speaking) await sleep(20);
}
"""
SOURCES = {
    "pcm_five_times_real_time": "await pace(100, 5)",
    "pcm_in_real_time_20_ms_chunks": "await pace(20, 1)",
    "pcm_in_real_time_250_ms_chunks": "await pace(250, 1)",
    "audio_element": "await document.querySelector('audio').play(); await sleep(1000 * seconds)",
    "stream_played": """const stream = await navigator.mediaDevices.getUserMedia({audio: {echoCancellation: false}});
        await head.listen(stream, {play: true});
        await sleep(1000 * seconds)""",
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--seconds", type=float, default=6)
args = parser.parse_args()

speech = base64.b64encode(sample_pcm(args.seconds).tobytes()).decode()
results = {}
with (
    tempfile.TemporaryDirectory() as folder,
    demo_site("--data-dir", folder) as site,
    chromium(Path(folder)) as browser,
):
    for name, script in SOURCES.items():
        with browser.new_context(permissions=["microphone"]) as context:
            page = context.new_page()
            page.add_init_script(NO_WEBGL + SPY)
            page.goto(site)
            page.wait_for_function("'jawOpen' in head.weights")
            page.get_by_role("heading").first.click()
            page.evaluate(f"async text => {{ {HELPERS}; {script} }}", speech)
            lag, match = lip_lag(page)
            results[name] = {"lag_ms": round(1000 * lag), "correlation": round(match, 3)}
            if name.startswith("pcm"):
                samples, rate = played(page)
                extra = len(np.trim_zeros(samples)) - len(np.trim_zeros(sample_pcm(args.seconds)))
                results[name]["gaps_ms"] = round(1000 * extra / rate)
print(json.dumps(results))
