"""`avatar serve` and Chromium, for the tests and benchmarks of the pages."""

import base64
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from avatar import resources

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = resources.asset("samples/welcome.mp3")
# Software WebGL on a busy machine draws a few pictures a second.
PATIENCE_MS = 60_000

# In software a picture takes half a second of a core. With this script the page draws only in `drawPicture(read)`,
# which calls `read` while the WebGL canvas can still be read. Each call is a second later, and so past any fade.
DRAW_ON_DEMAND = """
let drawNext, hasDrawn, milliseconds = 0;
window.requestAnimationFrame = draw => { drawNext = draw; return 1; };
const drawElements = WebGL2RenderingContext.prototype.drawElements;
WebGL2RenderingContext.prototype.drawElements = function (...what) { hasDrawn = true; drawElements.apply(this, what); };
window.drawPicture = async (read = () => {}) => {
  for (hasDrawn = false; !hasDrawn; drawNext(milliseconds += 1000)) await new Promise(wake => setTimeout(wake, 50));
  return read();
};
"""
NO_WEBGL = """
const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
  return kind.startsWith("webgl") ? null : getContext.call(this, kind, ...rest);
};
"""
# The devices that the page has opened, so that a test can pull their plugs.
PLUGS = """
window.tracks = [];
const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
navigator.mediaDevices.getUserMedia = async wanted => {
  if (window.isUnplugged) throw new DOMException("", "NotFoundError");
  const stream = await open(wanted);
  tracks.push(...stream.getTracks());
  return stream;
};
window.unplug = () => {
  window.isUnplugged = true;
  for (const track of tracks.splice(0)) track.stop(), track.dispatchEvent(new Event("ended"));
};
window.plugIn = () => {
  window.isUnplugged = false;
  navigator.mediaDevices.dispatchEvent(new Event("devicechange"));
};
"""


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def serving(
    *options: str, stderr: int | None = None, checkout: Path = ROOT, python: str | Path = sys.executable
) -> Iterator[tuple[str, subprocess.Popen[str]]]:
    """Yields the address that the command printed, and its process."""
    command = [python, "-m", "avatar", "serve", "--port", "0", *options]
    with subprocess.Popen(command, cwd=checkout, stdout=subprocess.PIPE, stderr=stderr, text=True) as process:
        try:
            address = re.search(r"https?://\S+", process.stdout.readline())
            assert address, "avatar serve printed no address"
            yield address[0], process
        finally:
            process.terminate()


@contextmanager
def chromium(folder: Path, *, voice: Path = SAMPLE, pause: int = 0, film: Path | None = None) -> Iterator[Browser]:
    """A headless browser whose microphone plays `voice` and `pause` seconds in a loop, from a file in `folder`.

    Its camera plays `film`, a Y4M file.
    """
    samples, sample_rate = soundfile.read(voice)
    samples = np.pad(samples, (0, pause * sample_rate))
    # No microphone gives exact zeros.
    hiss = np.random.default_rng(0).normal(0, 1e-4, len(samples))
    soundfile.write(folder / "microphone.wav", samples + hiss, sample_rate)
    flags = [
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-audio-capture={folder / 'microphone.wav'}",
        *([f"--use-file-for-fake-video-capture={film}"] if film else []),
        "--enable-unsafe-swiftshader",
        "--disable-quic",
        "--allow-loopback-in-peer-connection",
    ]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=find_chromium(), args=flags) as it:
        yield it


def button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def drop(page: Page, files: dict[str, bytes]) -> None:
    """Drops them together, by name. A name with a slash is what a dropped folder gives."""
    script = """files => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of files) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(text), letter => letter.charCodeAt(0))], name));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }"""
    page.evaluate(script, [[name, base64.b64encode(data).decode()] for name, data in files.items()])


def downloaded(page: Page, button: Locator) -> tuple[str, bytes]:
    with page.expect_download() as download:
        button.click()
    return download.value.suggested_filename, download.value.path().read_bytes()
