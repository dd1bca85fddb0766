"""Memory and lag over a show in real time: the head page's microphone to OSC, and the studio's desk and program.

    python -m tests.benchmarks.live.long_show [--minutes 2]

Each figure is a list, with one value for each tenth of the show. The pages draw ten times a second without WebGL.
"""

import argparse
import json
import socket
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil

from tests.avatar.server.studio_client import StudioClient
from tests.benchmarks.live.osc_latency import record_arrivals
from tests.web.harness import NO_WEBGL, chromium, serving

PERIODS = 10
WARM_UP_SECONDS = 5

# `lags` has the milliseconds from sending a chunk to getting its frame, or those by which a sound is scheduled ahead.
PROBES = """
window.requestAnimationFrame = draw => setTimeout(() => draw(performance.now()), 100);
window.lags = [];
window.sockets = 0;
window.WebSocket = class extends WebSocket {
  sent = new Float64Array(1000);
  count = 0;
  constructor(url) {
    super(url);
    sockets++;
    if (url.includes("api/live")) this.addEventListener("message", ({ data }) => {
      if (typeof data !== "string") lags.push(performance.now() - this.sent[new Uint32Array(data, 0, 1)[0] % 1000]);
    });
  }
  send(data) {
    if (typeof data !== "string") this.sent[this.count++ % 1000] = performance.now();
    super.send(data);
  }
};
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (when) {
  lags.push(1000 * (when - this.context.currentTime));
  start.call(this, when);
};
"""


def open_page(browser, url):
    page = browser.new_page(viewport={"width": 400, "height": 300}, permissions=["microphone"])
    page.add_init_script(NO_WEBGL + PROBES)
    page.goto(url)
    return page


def page_figures(page, tools):
    lags = page.evaluate("lags.splice(0)")
    tools.send("HeapProfiler.collectGarbage")
    figures = {"heap_mb": round(tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6, 1)}
    figures["connections"] = page.evaluate("sockets")
    if lags:
        figures |= {"lag_median_ms": round(np.median(lags)), "lag_p99_ms": round(np.percentile(lags, 99))}
    return figures


def renderers_mb(tools):
    processes = tools.send("SystemInfo.getProcessInfo")["processInfo"]
    return round(sum(psutil.Process(it["id"]).memory_info().rss for it in processes if it["type"] == "renderer") / 1e6)


def watch(browser, pages, server, arrivals, seconds):
    tools = {name: page.context.new_cdp_session(page) for name, page in pages.items()}
    browser_tools = browser.new_browser_cdp_session()
    for page in pages.values():
        page.evaluate("lags.length = 0")
    for _ in range(PERIODS):
        arrivals.clear()
        pages["head"].wait_for_timeout(1000 * seconds / PERIODS)
        times = np.array(arrivals)
        yield {
            "server_mb": round(server.memory_info().rss / 1e6, 1),
            "osc_per_second": round((len(times) - 1) / (times[-1] - times[0]), 1),
            "osc_longest_gap_ms": round(1000 * np.diff(times).max()),
            **{
                f"{name}_{figure}": value
                for name, page in pages.items()
                for figure, value in page_figures(page, tools[name]).items()
            },
            "renderers_mb": renderers_mb(browser_tools),
            "machine_load": round(psutil.getloadavg()[0], 1),
        }


def measure(minutes):
    arrivals = []
    with tempfile.TemporaryDirectory() as folder, socket.socket(type=socket.SOCK_DGRAM) as game:
        game.bind(("127.0.0.1", 0))
        threading.Thread(target=record_arrivals, args=[game, arrivals], daemon=True).start()
        options = "--data-dir", folder, "--to", f"osc://127.0.0.1:{game.getsockname()[1]}"
        with serving(*options) as (address, server), chromium(Path(folder), pause=1) as browser:
            StudioClient(address).change(voice={"pass_through": True})
            pages = {}
            for name, path in (("head", ""), ("desk", "studio")):
                pages[name] = open_page(browser, address + path)
                pages[name].get_by_role("button", name="Use microphone").click()
            pages["program"] = open_page(browser, f"{address}program")
            pages["program"].mouse.click(10, 10)
            time.sleep(WARM_UP_SECONDS)
            periods = list(watch(browser, pages, psutil.Process(server.pid), arrivals, 60 * minutes))
    return {"minutes": minutes, **{name: [period.get(name) for period in periods] for name in periods[0]}}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--minutes", type=float, default=2)
    print(json.dumps(measure(parser.parse_args().minutes)))
