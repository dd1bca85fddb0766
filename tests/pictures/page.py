"""Makes the README's picture, docs/images/page.jpg: the page, paused on a vowel of the sample.

python -m tests.pictures.page [--at SECONDS]
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np

import visemes
from tests.web.harness import DRAW_ON_DEMAND, ROOT, SAMPLE, chromium, serving

OUTPUT = ROOT / "docs" / "images" / "page.jpg"


def liveliest_moment() -> float:
    """Eyes open, and the mouth as near a smiling "eh" as it gets, with speech on both sides for the timeline."""
    frames = list(visemes.animate(SAMPLE).frames())[3 * visemes.FPS : -3 * visemes.FPS]
    frames = [frame for frame in frames if frame.pitch]
    appeal = [it.weights["viseme_E"] + it.weights["jawOpen"] - 3 * it.weights["eyeBlinkLeft"] for it in frames]
    return frames[np.argmax(appeal)].time


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--at", type=float, metavar="SECONDS", help="the moment of the sample to show")
    seconds = parser.parse_args().at or liveliest_moment()
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("--data-dir", folder) as (address, _),
        chromium(Path(folder)) as browser,
    ):
        page = browser.new_page(viewport={"width": 1280, "height": 760}, device_scale_factor=1.5)
        page.set_default_timeout(180_000)
        page.add_init_script(DRAW_ON_DEMAND)
        page.goto(address)
        page.locator("#figure[data-state=ready]").wait_for()
        page.get_by_role("button", name="Settings", exact=True).click()
        page.locator("#expression").select_option("happy")
        page.locator("#expression-strength input").fill("0.7")
        page.get_by_role("button", name="Close settings").click()
        page.get_by_role("button", name="Play sample").click()
        seek = page.get_by_role("slider", name="Position")
        page.get_by_role("button", name="Pause").click()
        seek.fill(f"{seconds:g}")
        seek.blur()
        page.mouse.move(0, 0)
        # The first picture asks for the captions, and the second is past the fade from the idle face.
        with page.expect_response("**/api/captions") as captions:
            page.evaluate("drawPicture()")
        captions.value.finished()
        page.evaluate("drawPicture()")
        page.screenshot(path=OUTPUT, quality=88, animations="disabled")
    print(f"{OUTPUT.relative_to(ROOT)}: the sample at {seconds:g} s, {OUTPUT.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
