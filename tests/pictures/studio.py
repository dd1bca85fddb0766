"""Makes docs/images/studio.jpg: the desk during a show.

python -m tests.pictures.studio
"""

import re
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import DRAW_ON_DEMAND, ROOT, SAMPLE, chromium, serving

OUTPUT = ROOT / "docs" / "images" / "studio.jpg"
RUNDOWN = [
    {"text": "Good evening. The new harbour bridge opened to traffic this morning.", "follow": True},
    {
        "text": "It has taken six years to build, and the first to cross it were the people who built it.",
        "character": 2,
    },
    {"recording": "Harbour report.wav", "character": 2},
    {"text": "Thank you. And now some good news about the weekend's weather.", "emotion": "happy"},
    {"text": "That is all from us. Good night.", "character": 2},
]


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder) as (address, _),
        chromium(Path(folder)) as browser,
    ):
        studio = StudioClient(address)
        studio.ask("POST", "/shows?name=Evening%20news")
        # It has to outlast a picture that is drawn in software.
        samples, rate = soundfile.read(SAMPLE)
        soundfile.write(report := Path(folder) / "report.wav", np.tile(samples, 4), rate)
        studio.ask("POST", "/recordings?name=Harbour%20report.wav", report.read_bytes())
        both = {"gestures": {"blinks": 0}, "lines": {"voice": "embedded"}}
        second = {"enabled": True, "name": "Reporter", "placement": {"x": 0.55}, **both}
        studio.change(name="Anchor", placement={"x": -0.55, "turn": 20}, second=second, rundown=RUNDOWN, **both)
        studio.command("shot", "medium")
        studio.command("expression", "happy 0.5")
        eventually(lambda: all(item["state"] == "ready" for item in studio.get()["readiness"]), patience=300)
        desk = browser.new_page(
            viewport={"width": 1366, "height": 830}, device_scale_factor=1.25, permissions=["microphone"]
        )
        desk.set_default_timeout(180_000)
        desk.add_init_script(DRAW_ON_DEMAND)
        desk.goto(f"{address}studio")
        desk.get_by_role("radio", name="Rundown").check()
        desk.mouse.move(0, 0)
        desk.locator("#loading").wait_for(state="hidden")
        # The first picture compiles the shaders, which would outlast the recording.
        desk.evaluate("drawPicture().then(() => drawPicture())")
        studio.command("take", "3")
        # By then he has begun to talk with his hands.
        desk.get_by_text(re.compile("On air 0:(3|4[0-4])")).wait_for()
        desk.evaluate("drawPicture()")
        desk.screenshot(path=OUTPUT, quality=88)
    print(f"{OUTPUT.relative_to(ROOT)}: {OUTPUT.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
