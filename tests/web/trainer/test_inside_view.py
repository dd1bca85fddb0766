from playwright.sync_api import expect

import visemes
from tests.web.harness import button

SENTENCE = "The sheep is on the ship."
# Keeps each shape that the example's tongue takes.
WATCH = """tongue => {
  window.shapes = new Set();
  new MutationObserver(() => shapes.add(tongue.getAttribute("d"))).observe(tongue, { attributes: true });
}"""


def test_the_section_follows_playback_the_slider_and_a_chosen_phone(trainer, tmp_path):
    page = trainer()
    page.get_by_role("radio", name="Inside").check()
    pane = page.locator("#example-pane")
    tongue, phone = pane.locator(".tract-tongue"), pane.locator(".section-legend b")
    expect(tongue).to_be_visible()
    expect(pane.locator(".figure")).to_be_hidden()

    tongue.evaluate(WATCH)
    button(page, "Loop").click()
    button(page, "Listen").click()
    page.wait_for_function("() => shapes.size > 5")
    button(page, "Loop").click()
    page.keyboard.press("Escape")
    expect(phone).to_have_text("")
    page.get_by_label("Position").fill("0.4")
    expect(phone).not_to_have_text("")

    visemes.say(SENTENCE).save(recording := tmp_path / "attempt.wav")
    page.locator("#picker").set_input_files(recording)
    held = {}
    for word, vowel in ((1, "i"), (5, "ɪ")):
        page.locator(".word").nth(word).locator(".phone").nth(1).click()
        expect(page.locator("#play-both")).not_to_have_class("button playing")
        expect(pane.locator(".section-legend li").first).to_be_attached()
        expect(phone).to_have_text(vowel)
        held[vowel] = tongue.get_attribute("d")
    assert held["i"] != held["ɪ"]

    page.get_by_role("radio", name="Face").check()
    expect(tongue).to_be_hidden()
