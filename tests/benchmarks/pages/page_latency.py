"""Latency from a sample entering the page's AudioWorklet to the page drawing that sample's frame.

    python -m tests.benchmarks.pages.page_latency [--seconds 20] [--delay MS] [--no-drawing]

The page runs unchanged, with the sample as its microphone, and the browser's own objects are wrapped to take times.
The microphone's buffer before the worklet, and the screen after the drawing, are not counted.
`script_ms` runs from the start of a picture to the end of the page's script, and `draw_ms` on to the last pixel.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np

import visemes
from tests.web.harness import chromium, serving

WARM_UP_SECONDS = 3

# The audio thread has no clock but Date.now(), so every time is taken from that, in whole milliseconds.
PROBES = """drawing => {
  const times = (window.times = { entered: [], back: [], draws: [] });

  const stamp = `const register = registerProcessor;
    globalThis.registerProcessor = (name, Processor) => register(name, class extends Processor {
      constructor() {
        super();
        const post = this.port.postMessage.bind(this.port);
        this.port.postMessage = chunk => post({ ...chunk, entered: Date.now() });
      }
    });`;
  const addModule = AudioWorklet.prototype.addModule;
  AudioWorklet.prototype.addModule = async function (url) {
    await addModule.call(this, URL.createObjectURL(new Blob([stamp], { type: "text/javascript" })));
    return addModule.call(this, url);
  };
  let entered;
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(...options) {
      super(...options);
      this.port.addEventListener("message", ({ data }) => { entered = data.entered; });
    }
  };

  window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      let frameBytes;
      this.addEventListener("message", ({ data }) => {
        if (typeof data === "string") frameBytes ??= 20 + 2 * JSON.parse(data).curves.length;
        else for (let at = 0; at < data.byteLength; at += frameBytes) times.back.push(Date.now());
      });
    }
    send(data) {
      if (typeof data !== "string") times.entered.push(entered);
      super.send(data);
    }
  };

  let gl;
  const getContext = HTMLCanvasElement.prototype.getContext;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    if (!kind.startsWith("webgl")) return getContext.call(this, kind, ...rest);
    return drawing ? (gl = getContext.call(this, kind, ...rest)) : null;
  };
  let hasDrawn;
  const drawElements = WebGL2RenderingContext.prototype.drawElements;
  WebGL2RenderingContext.prototype.drawElements = function (...what) {
    hasDrawn = true;
    drawElements.apply(this, what);
  };
  const request = requestAnimationFrame;
  window.requestAnimationFrame = draw => request(now => {
    const [frame, began] = [times.back.length - 1, Date.now()];
    hasDrawn = false;
    draw(now);
    if (drawing && !hasDrawn) return;
    const submitted = Date.now();
    // Reading a pixel waits until the picture is really drawn.
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    times.draws.push([frame, began, submitted, Date.now()]);
  });
}"""


def record(*, seconds: float, delay: float, drawing: bool) -> dict:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder) as (address, _),
        chromium(Path(folder)) as browser,
    ):
        page = browser.new_page(viewport={"width": 400, "height": 640}, permissions=["microphone"], bypass_csp=True)
        page.add_init_script(f"({PROBES})({json.dumps(drawing)})")
        page.add_init_script(f"localStorage.setItem('talking-avatar/head/1', '{json.dumps({'delay': delay})}')")
        page.goto(address)
        page.locator("#figure:not([data-state=loading])").wait_for()
        page.get_by_role("button", name="Use microphone").click()
        page.wait_for_timeout(1000 * (WARM_UP_SECONDS + seconds))
        return page.evaluate("times")


def spread(milliseconds: np.ndarray) -> dict[str, float]:
    return {"median": float(np.median(milliseconds)), "p95": round(float(np.percentile(milliseconds, 95)), 1)}


def summarise(times: dict) -> dict:
    # Chunks and frames are both 10 ms, so the sample at frame n's time enters as chunk n - 1 is posted.
    entered = np.array([np.nan, *times["entered"]])
    back = np.array(times["back"])
    first = WARM_UP_SECONDS * visemes.FPS
    frame, began, submitted, drawn = np.array([draw for draw in times["draws"] if draw[0] >= first]).T
    return {
        "frames": len(back) - first,
        "pictures_per_second": round(1000 * (len(drawn) - 1) / (drawn[-1] - drawn[0]), 1),
        "sample_to_frame_in_page_ms": spread(back[first:] - entered[first : len(back)]),
        "sample_to_draw_start_ms": spread(began - entered[frame]),
        "script_ms": spread(submitted - began),
        "draw_ms": spread(drawn - submitted),
        "sample_to_drawn_ms": spread(drawn - entered[frame]),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--delay", type=float, default=1000 * visemes.DEFAULT_DELAY, metavar="MS")
    parser.add_argument("--no-drawing", action="store_true", help="leave out WebGL, which without a GPU slows all else")
    args = parser.parse_args()
    times = record(seconds=args.seconds, delay=args.delay / 1000, drawing=not args.no_drawing)
    print(json.dumps({"delay_ms": args.delay, "drawing": not args.no_drawing, **summarise(times)}))


if __name__ == "__main__":
    main()
