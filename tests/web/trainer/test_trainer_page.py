import csv
import re

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

import visemes
from avatar import tutor
from tests.web.harness import button
from tests.web.trainer.steps import COUNT_CHUNKS, LISTEN, finish_recording, played, set_name, type_text

MARKUP = "=<img src=x onerror=alert(1)>"


def test_a_whole_lesson(trainer, learner, data):
    recording, text = learner
    (data / "lessons/en").mkdir(parents=True)
    (data / "lessons/en/week.txt").write_text(f"{text}\n{MARKUP}", "utf-8")
    page = trainer(script=LISTEN + COUNT_CHUNKS)
    page.context.grant_permissions(["microphone", "camera"])
    set_name(page, MARKUP)
    expect(page.locator("#sentences button").nth(1)).to_contain_text(MARKUP)

    button(page, "Listen").click()
    assert played(page, 1)[0] > 0.5
    button(page, "Camera").click()
    expect(button(page, "Camera")).to_have_attribute("aria-pressed", "true")
    button(page, "Record").press("Enter")
    finish_recording(page, recording)
    expect(page.locator(".spelling")).to_have_text(text.split())
    expect(page.locator(".word .badge").first).to_have_text(re.compile(r"[✓?✕] \d+\.\d"))
    assert all("L" in path.get_attribute("d") for path in page.locator("#pitch path").all())
    expect(page.locator("#pitch path")).to_have_count(2)

    # Arrows go from a word to its sounds, and Enter plays both versions and gives the tip.
    page.locator(".spelling").first.focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    assert max(played(page, 2)) < 1
    first = page.locator(".phone").first.evaluate("button => button.firstChild.data")
    expect(page.locator("#tip")).to_contain_text(tutor.load_tips("en")[first].how)
    page.wait_for_function("() => !replay.hidden && replay.currentTime > 0 && replay.videoWidth > 0")

    page.locator(".spelling").first.click()
    at_full_speed = played(page, 2)
    page.get_by_label("0.5×").check()
    button(page, "Loop").click()
    page.locator(".spelling").first.click()
    assert played(page, 4)[:4] == pytest.approx([2 * length for length in 2 * at_full_speed], abs=0.001)
    page.keyboard.press("Escape")
    expect(button(page, "Compare")).to_be_visible()

    (kept,) = tutor.History(data).attempts(MARKUP)
    assert float(page.locator("#total-score").inner_text()) == pytest.approx(kept.score, abs=0.051)
    page.get_by_label("Plain score").check()
    assert float(page.locator("#total-score").inner_text()) == pytest.approx(kept.plain_score, abs=0.051)
    button(page, "Next sentence").click()
    expect(page.locator("#sentence")).to_have_text(MARKUP)
    expect(page.locator("main img")).to_have_count(0)

    page.reload()
    expect(page.locator("#place")).to_contain_text("Sentence 2 of")
    expect(page.locator("#summary")).to_contain_text(f"{MARKUP}: 1 attempt")
    expect(page.locator("#done")).to_contain_text("1 of")
    with page.expect_download() as download:
        button(page, "Export CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        assert {(row["learner"], row["text"]) for row in csv.DictReader(file)} == {("'" + MARKUP, text)}
    button(page, "Delete history…").click()
    button(page, "Delete everything").click()
    expect(page.locator("#summary")).to_contain_text("no attempts yet")
    assert tutor.History(data).attempts(MARKUP) == []


def test_trouble_gets_advice_and_no_mark(trainer, tmp_path, data):
    page = trainer(microphone=False, size=(360, 700))
    set_name(page, "unlucky")
    button(page, "Record").click()
    expect(page.get_by_role("alert")).to_contain_text("The microphone is blocked")
    button(page, "Camera").click()
    expect(page.get_by_role("alert")).to_contain_text("camera")
    soundfile.write(tmp_path / "silence.wav", np.zeros(32_000), 16_000)
    page.locator("#picker").set_input_files(tmp_path / "silence.wav")
    expect(page.get_by_role("alert")).to_contain_text("This try was not counted")
    expect(page.locator("#total")).to_be_hidden()
    assert tutor.History(data).attempts("unlucky") == []

    page.get_by_label("Language").select_option("eu")
    expect(page.locator("#sentence")).to_have_text(tutor.load_lesson("eu").sentences[0].text)
    expect(page.get_by_role("button", name="Download the voice")).to_be_visible()
    expect(page.get_by_text("The fast recognizer is doing the marking")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    button(page, "Just speak").click()
    expect(page.get_by_role("button", name="Download Whisper")).to_be_visible()
    expect(button(page, "Record")).to_be_disabled()
    assert not list(data.glob("cache/**/*.*")), "a download started unasked"


def test_slow_speech_keeps_its_pitch(trainer):
    page = trainer(script=LISTEN)
    type_text(page, "Only a rainy morning")
    pitches = []
    for speed in ("1×", "0.5×"):
        page.get_by_label(speed).check()
        button(page, "Play the example").click()
        rate, samples = page.evaluate("[played.at(-1).sampleRate, [...played.at(-1).getChannelData(0)]]")
        page.keyboard.press("Escape")
        pitch = visemes.animate(np.float32(samples), sample_rate=rate).pitch
        pitches.append(pitch[pitch > 0])
    assert np.median(pitches[1]) == pytest.approx(np.median(pitches[0]), rel=0.03)
    assert len(pitches[1]) == pytest.approx(2 * len(pitches[0]), rel=0.15)
