"""Photographs a character through the page's own stage, in headless Chromium."""

import base64
import io
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from avatar.characters import load_character
from avatar.packing import page_table

WEB = Path(__file__).parents[3] / "web"

_LOAD = """async (source) => {
    window.canvas = document.querySelector("canvas");
    window.stage = new bundle.Stage(canvas);
    await stage.load(source);
}"""
_SHOOT = """([shot, pose, width, height]) => {
    canvas.style.cssText = `width: ${width}px; height: ${height}px`;
    stage.setShot(shot);
    stage.setPose(Object.keys(pose), Object.values(pose));
    // A whole number of breaths later, when the camera has long arrived.
    stage.render(window.seconds = (window.seconds ?? 0) + 44);
    return canvas.toDataURL().split(",")[1];
}"""


@contextmanager
def open_stage(character: Path) -> Iterator[Page]:
    """Needs Chromium on the PATH, and `npm ci` to have run in web/."""
    bundler = [
        shutil.which("npx") or "npx",
        "--no",
        "--",
        "esbuild",
        "src/stage/index.ts",
        "--bundle",
        "--global-name=bundle",
        '--define:import.meta.url="file:///"',
    ]
    script = subprocess.run(bundler, cwd=WEB, check=True, capture_output=True, encoding="utf-8").stdout
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--enable-unsafe-swiftshader"]
        )
        page = browser.new_page()
        page.on("console", lambda message: print(message.text) if message.type == "error" else None)
        page.set_content("<canvas></canvas>")
        page.add_script_tag(content=script)
        loaded = load_character(character)
        model = "data:model/gltf-binary;base64," + base64.b64encode(loaded.glb()).decode()
        page.evaluate(_LOAD, {"model": model, "rig": page_table(loaded)})
        yield page
        browser.close()


def photograph(stage: Page, shot: str, pose: Mapping[str, float], size: tuple[int, int]) -> Image.Image:
    """A picture with a transparent background."""
    return Image.open(io.BytesIO(base64.b64decode(stage.evaluate(_SHOOT, [shot, dict(pose), *size]))))
