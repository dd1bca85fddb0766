"""The section in a browser: its words, its overlay and its movement."""

import pytest
from playwright.sync_api import expect

import visemes
from tests.web.tract.sections import open_sections

WIDE, SQUARE = (420, 290), (160, 160)


@pytest.fixture
def show(browser):
    page = browser.new_page()

    def add(*phones, lang="en", cell=WIDE, motion="reduce"):
        page.emulate_media(reduced_motion=motion)
        open_sections(page, cell)
        page.evaluate("it => addSections(...it)", ["", visemes.tract_postures(lang), [phones]])
        return page.locator(".section").last

    yield add
    page.close()


def drawn(section, layer):
    return section.locator(f".tract-{layer}").get_attribute("d")


def test_a_wrong_vowel_gets_the_targets_outline_an_arrow_and_words(show):
    section = show("i", "ɪ")
    assert drawn(section, "target")
    assert drawn(section, "shift")
    expect(section.locator(".is-target")).to_contain_text("tongue higher")
    expect(section.locator(".is-heard b")).to_have_text("ɪheard")


def test_a_pair_that_differs_only_in_voice_says_so(show):
    section = show("z", "s")
    assert not drawn(section, "target")
    assert not drawn(section, "voice")
    expect(section.locator("li")).to_have_text(["voiced", "voiceless"])


def test_a_small_section_keeps_the_phones_and_drops_the_words(show):
    section = show("θ", "s", cell=SQUARE)
    assert section.inner_text().split() == ["θ", "s"]


@pytest.mark.parametrize(("phone", "lang"), [("aɪ", "en"), ("ts̺", "eu"), ("r", "es")])
def test_sounds_that_move_are_shown_moving(show, phone, lang):
    section = show(phone, lang=lang, motion="no-preference")
    expect(section.locator(".tract-tongue")).not_to_have_attribute("d", drawn(section, "tongue"))
