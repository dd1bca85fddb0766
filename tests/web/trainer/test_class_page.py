"""The page as a class meets it: shared computers, phones, three languages, drills and the teacher's view."""

import csv
import json
import re

import pytest
from playwright.sync_api import expect

from avatar import tutor
from avatar.tutor.learners.locks import Locks
from tests.avatar.tutor.records import attempt
from tests.web.harness import button, downloaded, drop
from tests.web.trainer.steps import COUNT_CHUNKS, LISTEN, finish_recording, played, set_name, type_text
from tests.web.trainer.test_translations import catalogue

PASSPHRASE = "my very own words"
# Every text and label on the page, shown or not.
TEXTS = """() => {
  const texts = [document.title], walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode.data);
  for (const it of document.querySelectorAll("*")) texts.push(it.ariaLabel, it.title, it.placeholder);
  return texts.filter(Boolean).map(text => text.replace(/\\s+/g, " ").trim());
}"""


def score(page, learner):
    type_text(page, learner[1])
    page.locator("#picker").set_input_files(learner[0])
    page.wait_for_selector(".phones")


def test_a_download_spares_the_recording_and_the_next_learner_sees_none_of_it(trainer, learner, data):
    page = trainer(script=COUNT_CHUNKS)
    downloads = []
    page.route(re.compile(r"/api/trainer/(voice|encoder)"), lambda route: downloads.append(route))
    set_name(page, "ana")
    type_text(page, learner[1])
    for name in ("Download the voice", "Download the accurate"):
        page.get_by_role("button", name=name).click()
    button(page, "Camera").click()
    expect(button(page, "Camera")).to_have_attribute("aria-pressed", "true")
    button(page, "Record").click()
    expect(button(page, "Stop")).to_be_visible()
    assert len(downloads) == 2
    with page.expect_response(re.compile("/api/trainer/example")):
        for route in downloads:
            route.fulfill(json={"state": "ready"})
    finish_recording(page, learner[0])
    assert len(tutor.History(data).attempts("Ana")) == 1
    assert page.evaluate("replay.src")

    page.get_by_label("Your name").fill("Ana")
    page.keyboard.press("Tab")
    expect(page.locator("#summary")).to_contain_text("ana: 1 attempt")
    expect(page.locator("#total")).to_be_visible()

    set_name(page, "Bea")
    expect(page.locator(".phones, .badge, #pitch .learner")).to_have_count(0)
    expect(page.locator("#total")).to_be_hidden()
    expect(page.locator("#announcement")).to_be_empty()
    expect(button(page, "Play your recording")).to_be_disabled()
    assert not page.evaluate("replay.src")


def test_the_lesson_matches_its_language_and_keeps_its_place(trainer):
    page = trainer()
    english, spanish = (tutor.load_lesson(lang).sentences for lang in ("en", "es"))
    button(page, "Next sentence").click()
    held = []
    page.route("**/lesson?lang=es*", lambda route: held.append(route))
    with page.expect_request("**/lesson?lang=es*"):
        page.get_by_label("Language").select_option("es")
    expect(page.locator("#sentence")).to_be_hidden()
    held[0].abort()
    expect(page.get_by_role("alert")).to_contain_text("The server did not answer")
    expect(page.get_by_label("Language")).to_have_value("en")
    expect(page.locator("#sentence")).to_have_text(english[1].text)
    expect(page.get_by_label("American")).to_be_checked()

    page.unroute_all()
    page.get_by_label("Language").select_option("es")
    expect(page.locator("#sentences li")).to_have_count(len(spanish))
    with page.expect_request(re.compile("/example.*accent=es-419")):
        page.get_by_label("Americas").check()
    button(page, "Next sentence").click()
    page.reload()
    expect(page.locator("#sentence")).to_have_text(spanish[1].text)
    expect(page.locator("#sentences")).not_to_contain_text("casa / caza")
    page.get_by_label("Language").select_option("en")
    expect(page.locator("#sentence")).to_have_text(english[1].text)


def test_a_step_back_from_ones_own_text_in_a_new_accent_leads_to_the_last_sentence(trainer):
    page = trainer()
    type_text(page, "Good morning.")
    with page.expect_request(re.compile("/example.*accent=en-GB")):
        page.get_by_label("British").check()
    button(page, "Previous sentence").click()
    expect(page.locator("#place")).to_have_text(re.compile(r"^Sentence (\d+) of \1$"))


def test_the_page_starts_in_the_browsers_language_and_changes_without_losing_the_score(trainer, learner, data):
    (folder := data / "lessons/en").mkdir(parents=True, exist_ok=True)
    (folder / "week.docx").touch()
    page = trainer(locale="es-MX", ready="Reproducir el modelo")
    (folder / "week.docx").unlink()
    expect(page.locator("#faults")).to_contain_text("lessons/en/week.docx: las lecciones no usan este tipo de archivo")
    expect(page.locator("#tip")).to_contain_text(tutor.load_tips("en", written_in="es")["i"].how)
    page.locator("#own-text").fill(learner[1])
    page.keyboard.press("Enter")
    page.locator("#picker").set_input_files(learner[0])
    expect(page.locator("#total-score")).to_have_text(re.compile(r"\d,\d"))
    drop(page, {"notes.wav": b"not audio" * 50})
    expect(page.locator("#notice")).to_contain_text("notes.wav: no se puede leer")
    for code in ("es", "eu"):
        page.locator("#page-language").select_option(code)
        english = {text for text, translation in catalogue(code).items() if translation != text}
        assert english.intersection(page.evaluate(TEXTS)) == set()
    expect(page.locator("#notice")).to_contain_text("notes.wav: ezin da soinurik irakurri")
    expect(page.locator(".spelling")).to_have_text(learner[1].split())
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", "eu")


def test_signs_follow_the_verdicts_and_not_the_numbers(trainer, learner):
    """The server's answer gets one fault of each kind, under scores that are all high."""

    def plant(route):
        answer = route.fetch(post_data=learner[0].read_bytes()).json()
        report = answer["result"]["report"]
        for word in report["words"]:
            word.update(score=9.3, verdict="right", added=[], stress=None)
            for phone in word["phones"]:
                phone.update(score=9.3, verdict="right", heard=phone["phone"])
        wrong, unsure, added, stressed = report["words"][:4]
        wrong["verdict"] = added["verdict"] = stressed["verdict"] = "wrong"
        wrong["phones"][0].update(verdict="wrong", heard="ʒ")
        unsure["verdict"] = unsure["phones"][0]["verdict"] = "unsure"
        added["added"] = [{"phone": "ə", "before": 0}]
        stressed["stress"] = {"syllables": ["ho", "tel"], "expected": 1, "heard": 0}
        pause = {"code": "long-pause", "values": {"seconds": 1.25, "word": "sheep"}, "text": ""}
        report.update(score=9.3, fluency=6.1, reasons={"fluency": pause})
        answer["result"]["verdict"] = "wrong"
        route.fulfill(body=json.dumps(answer))

    page = trainer()
    page.route("**/attempts?*", plant)
    score(page, learner)
    expect(page.locator("#tip")).to_contain_text("sounded like /ʒ/")
    expect(page.locator("#delivery")).to_contain_text("Fluency 6.1There is a pause of 1.3 s after “sheep”.")
    for is_plain in (True, False):
        page.get_by_label("Plain score").set_checked(is_plain)
        assert [it[0] for it in page.locator(".word .badge").all_inner_texts()[:4]] == list("✕?✕✕")
        expect(page.locator("#total")).not_to_have_class(re.compile("good"))
    for word, title, tip in [
        (1, "Not sure", "not sure of"),
        (2, "What to fix", "/ə/ was added"),
        (3, "What to fix", "Say ho-TEL"),
    ]:
        page.locator(".spelling").nth(word).click()
        expect(page.locator("#tip-title")).to_have_text(title)
        expect(page.locator("#tip")).to_contain_text(tip)


@pytest.mark.parametrize("size", [(360, 640), (740, 340)], ids=["upright", "on its side"])
def test_on_a_phone_the_face_stays_in_view_while_a_word_plays(trainer, size):
    page = trainer(size=size, script=LISTEN)
    type_text(page, "A long sentence fills the screen of a phone, and then it goes on for many more lines. " * 3)
    for word in (page.locator(".spelling").last, page.locator(".spelling").first):
        word.click()
        played(page, 1)
        expect(page.locator("#example-pane")).to_be_in_viewport(ratio=0.99, timeout=1000)
        expect(word).to_be_in_viewport(timeout=1000)


def test_a_drill_is_to_hear_and_choose_and_then_to_say_both(trainer, data):
    tutor.History(data).add("Driller", attempt("thin", heard="t"))
    page = trainer(script=LISTEN)
    set_name(page, "Driller")
    page.locator("#proposals").get_by_role("button", name="Drill: thin / tin").click()
    missed, right = [], 0
    for _ in range(6):
        choices = page.locator("#drill-choices button")
        choices.first.click()
        (asked,), words = played(page, 1), choices.all_inner_texts()
        said = re.search("“(.*)”", page.locator("#drill-status").inner_text())[1]
        # The word that is named is the one that was played.
        choices.nth(words.index(said)).click()
        assert played(page, 1) == [asked]
        right += said == words[0]
        missed += [words] * (said != words[0])
        status = page.locator("#drill-status").inner_text()
        page.locator("#drill-next").click()
    assert f"You heard {right} of 6" in status
    expect(page.locator("#sentence")).to_have_text(", ".join([*missed, ["thin", "tin"]][0]) + ".")
    expect(page.locator("#place")).to_have_text("Drill: say both words")
    expect(button(page, "Record")).to_be_focused()


def test_a_learner_locks_their_history_and_the_teacher_resets_it(trainer, learner, data):
    tutor.History(data).add("<b>Eva", attempt())
    page, addresses = trainer(), []
    page.on("request", lambda request: addresses.append(request.url))
    dialog = page.get_by_role("dialog")

    def answer(*passphrases):
        for field, passphrase in zip(dialog.locator("input:visible").all(), passphrases, strict=True):
            field.fill(passphrase)
        page.keyboard.press("Enter")

    set_name(page, "<b>Eva")
    button(page, "Lock your history").click()
    answer(PASSPHRASE, "a slip of the hand")
    expect(dialog).to_contain_text("The two passphrases differ")
    answer(PASSPHRASE, PASSPHRASE)
    expect(button(page, "Your passphrase")).to_be_visible()
    page.reload()
    expect(page.locator("#summary")).to_contain_text("1 attempt")
    button(page, "Your passphrase").click()
    button(page, "Lock now").click()
    expect(page.locator("#summary")).to_have_text("The history of <b>Eva is locked")
    expect(page.locator("#proposals .sound")).to_have_count(0)

    key = Locks(data).new_teacher_key()
    button(page, "For teachers").click()
    answer("a guess")
    expect(dialog).to_contain_text("That is not the teacher’s key")
    answer(key)
    expect(page.locator("#class-sounds li").filter(has_text="/θ/ as in “think”")).to_contain_text("<b>Eva")
    expect(page.locator("#class-learners")).to_contain_text("/θ/ (think)")
    rows = csv.DictReader(downloaded(page, dialog.get_by_role("button", name="Export"))[1].decode().splitlines())
    assert "<b>Eva" in {row["learner"] for row in rows}
    button(page, "Reset passphrase").click()
    button(page, "Yes, reset it").click()
    given = page.locator("#class-learners code").inner_text()
    page.keyboard.press("Escape")
    expect(page.locator("#class-learners tr")).to_have_count(0)

    set_name(page, "Bea")
    set_name(page, "<B>eva")
    expect(dialog).to_contain_text("is locked")
    answer(PASSPHRASE)
    expect(dialog).to_contain_text("That is not the passphrase")
    answer(given)
    expect(page.locator("#summary")).to_contain_text("<b>Eva: 1 attempt")

    # A session that ends before the recording is sent does not cost it.
    type_text(page, learner[1])
    latest = Locks(data).reset("<b>Eva")
    page.locator("#picker").set_input_files(learner[0])
    expect(dialog).to_contain_text("is locked")
    answer(latest)
    expect(page.locator("#summary")).to_contain_text("2 attempts")
    assert not [url for url in addresses for secret in ("own+words", given, key[:4] + key[5:9], key) if secret in url]
