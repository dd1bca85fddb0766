"""The stage alone, on an empty page that has the server's content policy."""

import functools
import shutil
import subprocess
from pathlib import Path

from playwright.sync_api import Page

from tests.web.harness import ROOT

_OPEN = """async () => {
  window.bundle = await import("/static/bare-stage.js");
  window.canvas = document.body.appendChild(document.createElement("canvas"));
  Object.assign(canvas.style, { width: "64px", height: "64px" });
  window.stage = new bundle.Stage(canvas);
}"""


@functools.cache
def _bundle(source: str, checkout: Path) -> bytes:
    command = [shutil.which("npx") or "npx", "--no", "--", "esbuild", "--bundle", "--format=esm"]
    return subprocess.run(command, input=source.encode(), cwd=checkout / "web", check=True, capture_output=True).stdout


def open_stage(
    page: Page, address: str, *, source: str = 'export * from "./src/stage";', checkout: Path = ROOT
) -> None:
    """Leaves `stage`, `canvas` and the `bundle` of `source` in the page."""
    script = _bundle(source, checkout)
    page.route("**/static/bare-stage.js", lambda route: route.fulfill(body=script, content_type="text/javascript"))
    page.goto(address + "api/health")
    page.evaluate(_OPEN)


def show(page: Page, address: str, name: str, data: bytes) -> str:
    """Uploads a character and puts it on stage."""
    form = {"file": {"name": name, "mimeType": "application/octet-stream", "buffer": data}}
    entry = page.request.post(address + "api/characters", multipart=form).json()
    assert "id" in entry, entry
    page.evaluate("([id, address]) => stage.load(bundle.characterSource(id, address))", [entry["id"], address])
    return entry["id"]
