"""No text of the trainer lacks its Spanish or Basque. The compiler also refuses a `t(...)` that a catalogue lacks."""

import json
import re
from html.parser import HTMLParser
from typing import get_args

import pytest

import visemes
from avatar.tutor.lessons.teacher_files import Cause
from avatar.tutor.lessons.tips import PAGE_LANGUAGES
from avatar.tutor.refusals import Code
from tests.web.harness import ROOT
from visemes.pronunciation.delivery.reasons import SENTENCES
from visemes.pronunciation.validation.problems import ADVICE

SOURCE = ROOT / "web/src"
PAGE = SOURCE / "pages/trainer"
# Other pages share these, and the trainer translates what they say.
SHARED = ["audio/microphone.ts", "ui/portrait.ts"]
STRING = re.compile(r'"((?:[^"\\\n]|\\.)*)"')


class Texts(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.found, self.kept_as_is = set(), None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.found |= {value for name, value in attributes if name in ("aria-label", "placeholder", "title")}
        if ("translate", "no") in attributes or tag == "noscript":
            self.kept_as_is = tag

    def handle_endtag(self, tag):
        if tag == self.kept_as_is:
            self.kept_as_is = None

    def handle_data(self, data):
        if data.strip() and not self.kept_as_is:
            self.found.add(" ".join(data.split()))


def html_texts():
    html = (PAGE / "index.html").read_text("utf-8")
    part = r"<!-- part: ([\w-]+) -->"
    return Texts(re.sub(part, lambda it: (SOURCE / f"design/parts/{it[1]}.html").read_text("utf-8"), html)).found


def strings(paths):
    code = "\n".join(path.read_text("utf-8") for path in paths)
    return set(STRING.findall(re.sub(r"^\s*(//|/\*\*|\*).*", "", code, flags=re.MULTILINE)))


def script_texts():
    """Strings that read as a sentence or a label, whether or not anyone remembered to translate them."""
    found = strings([*PAGE.rglob("*.ts"), *(SOURCE / name for name in SHARED)])
    return {text for text in found if re.match(r"[A-Z“{/].* \S", text)}


def catalogue(code):
    return json.loads((PAGE / f"translation/{code}.json").read_text("utf-8"))


@pytest.mark.parametrize("code", PAGE_LANGUAGES[1:])
def test_no_text_is_missing_and_none_is_left_over(code):
    texts = catalogue(code)
    assert (html_texts() | script_texts()) - texts.keys() == set()
    assert (
        texts.keys() - html_texts() - script_texts() - strings([*PAGE.rglob("*.ts"), SOURCE / "tract/cues.ts"]) == set()
    )
    assert texts.keys() == catalogue(PAGE_LANGUAGES[1]).keys()


@pytest.mark.parametrize("code", PAGE_LANGUAGES[1:])
def test_each_translation_is_one_and_has_the_same_blanks(code):
    for english, translation in catalogue(code).items():
        assert set(re.findall(r"\{\w+}", english)) == set(re.findall(r"\{\w+}", translation)), english
        assert translation and (translation != english or english == "Talking Avatar"), english


def table(file, name):
    """The keys of an object in a script."""
    body = re.search(rf"^const {name}\b.*?{{\n(.*?)^}}", (PAGE / file).read_text("utf-8"), re.DOTALL | re.MULTILINE)[1]
    return set(re.findall(r'^  "?([\w-]+)"?:', body, re.MULTILINE))


def test_the_page_has_words_for_all_that_the_server_can_say():
    assert table("translation/problems.ts", "REFUSALS") == set(get_args(Code))
    assert table("translation/problems.ts", "FAULTS") == set(get_args(Cause))
    assert table("translation/problems.ts", "ADVICE") == {problem or "mismatch" for problem in ADVICE}
    assert table("marks/delivery.ts", "REASONS") == SENTENCES.keys() - {"not-judged"}
    offered = re.findall(r'name="accent" value="(.*?)"', (PAGE / "index.html").read_text("utf-8"))
    assert offered == [accent for accents in visemes.LANGUAGE_ACCENTS.values() for accent in accents]
