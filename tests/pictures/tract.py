"""Remakes the two pictures of docs/reference/trainer.md with the trainer's own drawing."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser

import visemes
from tests.web.harness import ROOT, chromium
from tests.web.tract.sections import open_sections
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONES

# Each is the target, and then what was heard.
PAIRS = {
    "English": ("en", ["i ɪ", "æ ɛ", "ɹ l", "θ s", "ŋ n", "v b"]),
    "Basque z, s and x": ("eu", ["s s̺", "s̺ ʃ", "ʃ s"]),
}
ALLOPHONES = {"en": ["ɫ"], "es": ["β̞", "ð̞", "ɣ̞"], "eu": []}
# Basque has the others as Spanish does.
BASQUE = ["s", "s̺", "ʃ", "ts", "ts̺", "tʃ", "c"]
TITLES = {"en": "English", "es": "Spanish", "eu": "Basque z, s, x, tz, ts, tx and tt. The rest are as in Spanish"}


def phones_of(lang: str) -> list[str]:
    own = [phone.symbol for phone in PHONES[1:] if phone.symbol in LANGUAGE_PHONES[lang]]
    return BASQUE if lang == "eu" else own + ALLOPHONES[lang]


def save(
    browser: Browser, name: str, rows: dict[str, tuple[str, list[str]]], cell: tuple[int, int], columns: int
) -> None:
    page = browser.new_page(viewport={"width": columns * (cell[0] + 6) + 6, "height": 100}, reduced_motion="reduce")
    open_sections(page, cell)
    for title, (lang, entries) in rows.items():
        page.evaluate("it => addSections(...it)", [title, visemes.tract_postures(lang), [it.split() for it in entries]])
    picture = Image.open(io.BytesIO(page.screenshot(full_page=True))).convert("RGB")
    picture.save(ROOT / "docs/images" / name, quality=75)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium(Path(folder)) as browser:
        save(browser, "tract-pairs.webp", PAIRS, (460, 290), 3)
        save(browser, "tract-phones.webp", {TITLES[lang]: (lang, phones_of(lang)) for lang in TITLES}, (176, 168), 9)


if __name__ == "__main__":
    main()
