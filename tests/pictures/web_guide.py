"""Makes docs/images/web-guide.jpg by following docs/guides/web-developer.md: its own HTML, with the npm package.

python -m tests.pictures.web_guide
"""

import re
import shutil
import tempfile
import textwrap
from pathlib import Path

from tests.web.embed.package import install, static_host
from tests.web.harness import ROOT, SAMPLE, chromium

GUIDE = ROOT / "docs" / "guides" / "web-developer.md"
OUTPUT = ROOT / "docs" / "images" / "web-guide.jpg"

# Drawing stops after the first picture that has an open mouth and open eyes.
STOP_ON_A_VOWEL = """
const request = requestAnimationFrame;
window.requestAnimationFrame = draw => request(time => window.hasStopped || draw(time));
const drawElements = WebGL2RenderingContext.prototype.drawElements;
WebGL2RenderingContext.prototype.drawElements = function (...what) {
  const { jawOpen, eyeBlinkLeft } = document.querySelector("talking-avatar").weights;
  window.hasStopped ||= jawOpen > 0.28 && eyeBlinkLeft < 0.05;
  drawElements.apply(this, what);
};
"""


def finished_page() -> str:
    """The guide gives a page, then an element to put in place of the first, and then the end of the page."""
    blocks = re.findall(r"```html\n(.*?)^ *```", GUIDE.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    page, element, end = map(textwrap.dedent, blocks)
    return re.sub(r"<talking-avatar .*\n", element, page) + end


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        site = install(Path(folder))
        shutil.copyfile(SAMPLE, site / "line.mp3")
        (site / "index.html").write_text(finished_page(), "utf-8")
        with static_host(site) as address, chromium(Path(folder)) as browser:
            page = browser.new_page(viewport={"width": 720, "height": 530})
            page.set_default_timeout(180_000)
            page.add_init_script(STOP_ON_A_VOWEL)
            page.goto(address)
            page.wait_for_function("document.querySelector('talking-avatar').shadowRoot?.querySelector('slot').hidden")
            page.evaluate("document.querySelector('audio').loop = true")
            # This is where the player's own play button is.
            page.locator("audio").click(position={"x": 26, "y": 27})
            page.mouse.move(0, 0)
            page.wait_for_function("window.hasStopped", polling=100)
            page.screenshot(path=OUTPUT, quality=90)
    print(f"{OUTPUT.relative_to(ROOT)}: {OUTPUT.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
