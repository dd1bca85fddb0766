"""The studio's pages during a show: their script time, and how well the character keeps its spot in a moving shot.

    python -m tests.benchmarks.studio.studio_pages [--seconds 10] [--pictures FOLDER]

The pages run unchanged, with speech as the microphone, a film as the camera, FreeD at 50 packets a second, motions,
and the voice passed through.
"""

import argparse
import itertools
import json
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from tests.avatar.server.studio_client import StudioClient
from tests.web.harness import NO_WEBGL, chromium, serving
from tests.web.studio import studio_scene as scene

# The film reaches the page this long after its tracking, and the page reads the camera a little in the past.
VIDEO_LATENESS, PAGE_LAG = 0.1, 0.015
# WebGL does no drawing, so that the page runs at the screen's rate as it would with a graphics card.
NO_DRAWING = """
const gl = WebGL2RenderingContext.prototype, upload = gl.texImage2D, request = requestAnimationFrame;
let hasDrawn;
gl.drawElements = () => { hasDrawn = true; };
gl.drawArrays = gl.clear = () => {};
gl.texImage2D = function (...what) { if (!(what.at(-1) instanceof VideoFrame)) upload.apply(this, what); };
window.pictures = 0;
window.requestAnimationFrame = draw => request(time => { hasDrawn = false; draw(time); pictures += hasDrawn; });
"""
# Software WebGL draws only the pictures that are measured, each in a real animation frame.
ONE_AT_A_TIME = """
const gl = WebGL2RenderingContext.prototype, drawElements = gl.drawElements, request = requestAnimationFrame;
let hasDrawn, drawNext;
gl.drawElements = function (...what) { hasDrawn = true; drawElements.apply(this, what); };
window.requestAnimationFrame = draw => { drawNext = draw; };
window.picture = () => new Promise(resolve => request(time => {
  hasDrawn = false;
  drawNext?.(time);
  resolve(hasDrawn ? document.querySelector("canvas").toDataURL() : picture());
}));
"""
# The fake camera's film starts when it likes, so the tracker takes its time from the frames' numbers.
FRAME_TIMES = """
const follow = HTMLVideoElement.prototype.requestVideoFrameCallback;
const pen = new OffscreenCanvas(64, 60).getContext("2d", { willReadFrequently: true });
window.nextFrame = () => new Promise(resolve => follow.call(video, (_, { captureTime }) => {
  pen.drawImage(video, 0, 0, 64, 60);
  const { data } = pen.getImageData(0, 0, 14, 1);
  const number = [0, 1, 2, 3, 4, 5, 6].reduce((sum, bit) => sum + ((data[8 * bit + 1] > 128) << bit), 0);
  resolve([number, (Date.now() - performance.now() + captureTime) / 1000]);
}));
HTMLVideoElement.prototype.requestVideoFrameCallback = function (then) {
  return follow.call(window.video = this, then);
};
"""


class Tracker(threading.Thread):
    def __init__(self, send: Callable[[bytes], None]) -> None:
        super().__init__(daemon=True)
        self.send, self.film_began, self.is_done = send, 0.0, False

    def run(self) -> None:
        while not self.is_done:
            time.sleep(0.02 - time.time() % 0.02)
            self.send(scene.camera_at(time.time() - self.film_began + VIDEO_LATENESS).to_bytes())


def open_page(browser: Browser, url: str, script: str, size: tuple[int, int] = (1280, 720)) -> Page:
    page = browser.new_page(viewport={"width": size[0], "height": size[1]}, permissions=["microphone", "camera"])
    page.set_default_timeout(120_000)
    page.add_init_script(script)
    page.goto(url)
    return page


def script_time(page: Page, studio: StudioClient, seconds: float) -> dict[str, float]:
    """All of the page's script, three.js and the socket's handlers included, in the main thread's CPU time."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def counts() -> np.ndarray:
        metrics = {it["name"]: it["value"] for it in tools.send("Performance.getMetrics")["metrics"]}
        return np.array([metrics["ScriptDuration"], page.evaluate("pictures"), time.perf_counter()])

    while page.evaluate("pictures") < 300:
        time.sleep(0.2)
    before = counts()
    for motion in itertools.islice(itertools.cycle(["wave", "shrug", "point-left"]), max(round(seconds / 2), 1)):
        studio.command("motion", motion)
        time.sleep(2)
    script, pictures, took = counts() - before
    return {"script_ms_a_frame": round(1000 * script / pictures, 2), "frames_a_second": round(pictures / took, 1)}


def slip_in_motion(page: Page, tracker: Tracker, count: int, folder: Path | None) -> dict[str, float]:
    character, slips = scene.standing_character(), []
    page.evaluate("picture()")
    for index in range(count):
        frames = [page.evaluate("nextFrame()") for _ in range(5)]
        loop = scene.FILM_FRAMES / scene.FILM_FPS
        beginnings = [taken - number / scene.FILM_FPS for number, taken in frames]
        tracker.film_began = float(np.median(np.unwrap(beginnings, period=loop)))
        time.sleep(0.5)
        picture = scene.picture_of(page.evaluate("picture()"))
        slips.append(scene.slip(picture, scene.camera_at(scene.frame_number(picture) / scene.FILM_FPS), character))
        if folder:
            picture.save(folder / f"{index:02}.png")
    median, most = np.percentile(slips, [50, 100]).round(2)
    return {"pictures": count, "within_2_px": sum(slip <= 2 for slip in slips), "median_px": median, "most_px": most}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=10, help="for each page; twice as many pictures are measured")
    parser.add_argument("--pictures", type=Path, metavar="FOLDER", help="keep the pictures of the moving shot")
    args = parser.parse_args()
    results = {}
    with tempfile.TemporaryDirectory() as name, serving("--data-dir", name) as (address, server):
        scene.write_film(film := Path(name) / "camera.y4m", 320)
        studio = StudioClient(address)
        scene.set_up(studio)
        studio.change(voice={"pass_through": True}, tracking={"delay": VIDEO_LATENESS - PAGE_LAG}, light=None)
        with chromium(Path(name), film=film) as browser, studio.udp("tracking") as send:
            tracker = Tracker(send)
            tracker.start()
            for page_name, desk_script in (("desk", NO_DRAWING), ("program", NO_WEBGL)):
                page = desk = open_page(browser, f"{address}studio", desk_script)
                desk.get_by_role("button", name="Use microphone").click()
                if page_name == "program":
                    page = open_page(browser, f"{address}program", NO_DRAWING)
                    page.mouse.click(5, 5)
                (process := psutil.Process(server.pid)).cpu_percent()
                results[page_name] = script_time(page, studio, args.seconds)
                results[page_name]["server_percent_of_a_core"] = process.cpu_percent()
                page.close()
                desk.close()
            studio.change(light={"shadow": 0})
            page = open_page(browser, f"{address}program", ONE_AT_A_TIME + FRAME_TIMES)
            results["slip_at_720_lines"] = slip_in_motion(page, tracker, round(2 * args.seconds), args.pictures)
            tracker.is_done = True
            tracker.join()
    print(json.dumps(results))


if __name__ == "__main__":
    main()
