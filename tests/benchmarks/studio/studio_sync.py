"""How far the lips are from the sound in a film that the desk records.

    python -m tests.benchmarks.studio.studio_sync [--seconds 20] [--rundown]

The character is a square that grows with "aa", which software WebGL can draw at the screen's rate. Its area in each
frame is compared with what the engine makes of the film's own sound. With --rundown, the square is the second
character, and speaks a recording in place of the microphone.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

import visemes
from avatar.characters import load_character
from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import SAMPLE, chromium, serving

WIDTH, HEIGHT = 160, 90


def write_square(folder: Path) -> None:
    folder.mkdir()
    for name, top in (("neutral", 0.3), ("aa", 0.8)):
        corners = "".join(f"v {x} {y} 0\n" for x, y in ((-0.3, 0), (0.3, 0), (0.3, top), (-0.3, top)))
        (folder / f"{name}.obj").write_text(f"{corners}f 1 2 3\nf 1 3 4\n")


def lips_after_sound(film: Path, character: Path, *, is_live: bool) -> dict[str, float]:
    def decoded(*options: str) -> bytes:
        return subprocess.run(["ffmpeg", "-v", "error", "-i", film, *options, "-"], capture_output=True).stdout

    # Both are padded from the film's time zero, and each frame is held for as long as a player would show it.
    sound = decoded("-af", "aresample=16000:async=1:first_pts=0", "-ac", "1", "-f", "f32le")
    frames = decoded("-vf", f"fps=100:start_time=0,scale={WIDTH}:{HEIGHT},format=gray", "-f", "rawvideo")
    area = np.frombuffer(frames, np.uint8).reshape(-1, WIDTH * HEIGHT).mean(axis=1)
    heard = visemes.animate(np.frombuffer(sound, "<f4"), sample_rate=16_000, delay=0.04 if is_live else None).frames()
    (weights,) = load_character(character).rig.pose(np.array([frame.values for frame in heard])).weights.values()
    wanted, end = weights[:, 0], min(len(area), len(weights)) - 100
    shifts = np.arange(-50, 51)
    fits = [np.corrcoef(area[100 + shift : end + shift], wanted[100:end])[0, 1] for shift in shifts]
    return {"lips_after_sound_ms": 10 * int(shifts[np.argmax(fits)]), "correlation": round(max(fits), 2)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--rundown", action="store_true")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        write_square(square := Path(name) / "square")
        with serving("--data-dir", name, "--character", str(square)) as (address, _), chromium(Path(name)) as browser:
            picture = {"output": "key", "key_colour": "#000000", "lines": 360}
            studio, part = StudioClient(address), {"placement": {"size": 0.8}, "gestures": {"nods": 0, "idle": 0}}
            studio.change(picture=picture, light={"shadow": 0}, **part)
            if args.rundown:
                name = studio.ask("POST", "/recordings?name=sample.mp3", SAMPLE.read_bytes())["added"]
                items = [{"recording": name, "character": 2, "follow": True}] * 20
                second = {"enabled": True, "character": "default", **part}
                studio.change(placement={"x": -20}, second=second, rundown=items)
                eventually(lambda: studio.get()["readiness"][0]["state"] == "ready")
            desk = browser.new_page(viewport={"width": 400, "height": 300}, permissions=["microphone"])
            desk.goto(f"{address}studio")
            desk.get_by_role("button", name="Take" if args.rundown else "Use microphone", exact=True).click()
            time.sleep(3)
            desk.locator("#record").click()
            time.sleep(args.seconds)
            with desk.expect_download() as download:
                desk.locator("#record").click()
            suffix = Path(download.value.suggested_filename).suffix
            figures = lips_after_sound(download.value.path(), square, is_live=not args.rundown)
            print(json.dumps({"recording": {"format": suffix, **figures}}))


if __name__ == "__main__":
    main()
