"""Makes docs/images/studio.jpg and live-captions.jpg: the desk during a show.

python -m tests.pictures.studio
"""

import tempfile
from pathlib import Path

import numpy as np
import soundfile
from playwright.sync_api import Browser, Page

from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import DRAW_ON_DEMAND, ROOT, SAMPLE, chromium, serving

IMAGES = ROOT / "docs" / "images"
RUNDOWN = [
    {"text": "Good evening. The new harbour bridge opened to traffic this morning.", "follow": True},
    {
        "text": "It has taken six years to build, and the first to cross it were the people who built it.",
        "character": 2,
    },
    {"recording": "Harbour report.wav", "character": 2, "emotion": "happy"},
    {"text": "Thank you. And now some good news about the weekend's weather.", "emotion": "happy"},
    {"text": "That is all from us. Good night.", "character": 2},
]
BLANKED = "Is this thing on?"
DIALOGUE = [
    (1, "Good evening, and welcome to the weather from Donostia."),
    (2, BLANKED),
    (1, "Will it rain in Zumaia tomorrow?"),
    (2, "Only until noon, and then it clears."),
]


def set_stage(studio: StudioClient) -> None:
    studio.ask("POST", "/shows?name=Evening%20news")
    both = {"gestures": {"blinks": 0}, "lines": {"voice": "embedded"}}
    second = {"enabled": True, "name": "Reporter", "placement": {"x": 0.55}, **both}
    studio.change(name="Anchor", placement={"x": -0.55, "turn": 20}, second=second, **both)
    studio.command("shot", "medium")
    for character in (1, 2):
        studio.command("expression", "happy 0.9", character=character)


def open_desk(browser: Browser, address: str) -> Page:
    desk = browser.new_page(viewport={"width": 1366, "height": 830}, device_scale_factor=1.25)
    desk.set_default_timeout(180_000)
    desk.add_init_script(DRAW_ON_DEMAND)
    desk.goto(f"{address}studio")
    desk.locator("#loading").wait_for(state="hidden")
    # The first picture compiles the shaders, which would outlast the speech.
    desk.evaluate("drawPicture().then(() => drawPicture())")
    return desk


def open_program(browser: Browser, address: str) -> None:
    """It draws nothing, and is open only so that the desk counts it."""
    program = browser.new_page()
    program.add_init_script(DRAW_ON_DEMAND)
    program.goto(f"{address}program", timeout=180_000)
    program.mouse.click(5, 5)


def show_captions(studio: StudioClient, desk: Page) -> None:
    """The lines are typed, so that the picture has the same words every time."""
    studio.change(captions={"enabled": True, "names": "Donostia\nZumaia"})
    desk.get_by_role("radio", name="Captions").check()
    eventually(lambda: studio.get()["captions"]["state"] == "live", patience=300)
    for character, line in DIALOGUE:
        studio.command("say", line, character=character)
        row = desk.get_by_role("button", name=" ".join(line.split()[-2:]))
        row.wait_for()
        if line == BLANKED:
            row.click()


def show_rundown(studio: StudioClient, desk: Page, folder: Path) -> None:
    # The recording has to outlast a picture that is drawn in software.
    samples, rate = soundfile.read(SAMPLE)
    soundfile.write(report := folder / "report.wav", np.tile(samples, 4), rate)
    studio.ask("POST", "/recordings?name=Harbour%20report.wav", report.read_bytes())
    studio.change(captions={"enabled": False}, rundown=RUNDOWN)
    eventually(lambda: all(item["state"] == "ready" for item in studio.get()["readiness"]), patience=300)
    desk.get_by_role("radio", name="Rundown").check()
    for character in (1, 2):
        studio.command("look", "camera", character=character)
    studio.command("take", "3")
    # By then he has begun to talk with his hands.
    desk.get_by_text("On air 0:3").wait_for()


def save(desk: Page, name: str) -> None:
    desk.mouse.move(0, 0)
    desk.evaluate("drawPicture()")
    desk.screenshot(path=(path := IMAGES / name), quality=88)
    print(f"{path.relative_to(ROOT)}: {path.stat().st_size // 1000} kB")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder) as (address, _),
        chromium(Path(folder)) as browser,
    ):
        studio = StudioClient(address)
        set_stage(studio)
        open_program(browser, address)
        desk = open_desk(browser, address)
        show_captions(studio, desk)
        save(desk, "live-captions.jpg")
        show_rundown(studio, desk, Path(folder))
        save(desk, "studio.jpg")


if __name__ == "__main__":
    main()
