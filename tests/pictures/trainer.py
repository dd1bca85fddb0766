"""Remakes docs/images/trainer.jpg. The learner is the default English voice, saying "ship" for "sheep"."""

import tempfile
from pathlib import Path

import visemes
from avatar import voices
from tests.web.harness import ROOT, chromium, serving

PATIENCE_MS = 180_000
# A head has been drawn once the page goes this many frames without drawing.
SETTLED = """async () => {
  const original = WebGL2RenderingContext.prototype.drawElements;
  let quiet = 0;
  WebGL2RenderingContext.prototype.drawElements = function (...what) { quiet = 0; original.apply(this, what); };
  while (quiet++ < 40) await new Promise(wake => requestAnimationFrame(() => setTimeout(wake, 100)));
}"""


def main() -> None:
    with tempfile.TemporaryDirectory() as name, serving("--data-dir", name) as (address, _), chromium(Path(name)) as it:
        recording = Path(name, "attempt.wav")
        visemes.say("The ship is on the ship.", voice=voices.load_voice(voices.DEFAULT_VOICES["en"])).save(recording)
        page = it.new_page(viewport={"width": 1280, "height": 940})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(address + "trainer")
        page.wait_for_selector("#play-example:enabled")
        page.locator("#picker").set_input_files(recording)
        page.locator(".phone").nth(3).click()
        page.wait_for_function("document.querySelectorAll('.figure[data-state=ready]').length === 2")
        page.wait_for_selector("#play-both:not(.playing)")
        page.mouse.move(0, 0)
        page.evaluate(SETTLED)
        page.screenshot(path=ROOT / "docs/images/trainer.jpg", quality=82)


if __name__ == "__main__":
    main()
