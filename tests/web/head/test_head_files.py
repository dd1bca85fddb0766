"""What is dropped on the talking head, and what is downloaded from it."""

import io
import json
import re

import pytest
import soundfile
from playwright.sync_api import expect

import visemes
from tests.web import puppets
from tests.web.harness import SAMPLE, button, downloaded, drop
from tests.web.head.steps import TALKS

VOICE = SAMPLE.read_bytes()
SAID = " ".join(span["word"] for span in json.loads(SAMPLE.with_suffix(".words.json").read_bytes())).encode()


def characters(page, address):
    return [entry["name"] for entry in page.request.get(f"{address}api/characters").json()["characters"]]


def test_a_model_is_stored_once_whatever_comes_with_it_and_its_recording_plays(visit, address):
    page, hero = visit(), puppets.puppet()
    page.locator("h1").click()
    drop(page, {"hero.glb": hero})
    page.wait_for_url(re.compile("character="))
    drop(page, {"hero.glb": hero, "line.mp3": VOICE, "preview.png": b"png"})
    expect(page.locator("#title")).to_have_text("line.mp3")
    page.wait_for_function(TALKS)
    drop(page, {"a/hero.glb": hero, "a/license.txt": b"MIT", "a/b.mp3": VOICE, "a/b.txt": SAID})
    expect(page.get_by_role("dialog")).to_contain_text("a/b.txt")
    button(page, "Cancel").click()
    expect(page.locator("#add-character")).to_be_enabled()
    assert characters(page, address) == ["Built-in", "Built-in 2", "hero.glb"]

    drop(page, {"hero.glb": puppets.puppet(morph="zork")})
    expect(page.locator("#notice")).to_contain_text("choose Character, then Edit mapping")
    button(page, "Character").click()
    expect(page.get_by_role("radio", name="hero.glb (2)")).to_be_checked()

    button(page, "Edit mapping").click()
    page.get_by_role("slider", name="Position").press("Home")
    page.get_by_role("radio", name="sil", exact=True).click()
    button(page, "Play").click()
    page.wait_for_function(TALKS)
    page.get_by_role("radio", name="aa", exact=True).click()
    expect(button(page, "Play")).to_be_visible()
    page.get_by_label("Add a morph").select_option("zork")
    expect(page.locator(".notice")).to_have_count(0)


def test_a_script_goes_with_the_recording_that_is_still_being_animated(visit):
    page, held = visit(), []
    button(page, "Play sample").click()
    expect(page.locator("#title")).to_have_text("Sample voice")
    page.route(re.compile("api/track"), lambda route: held.append(route), times=1)
    drop(page, {"new.mp3": VOICE})
    expect(page.locator("#waiting")).to_contain_text("new.mp3")
    drop(page, {"wrong.txt": b"The quarterly report shows that shipping costs rose in every northern district."})
    button(page, "English").click()
    notice = page.locator("#notice")
    expect(notice).to_contain_text(re.compile(r"^new\.mp3: the script does not match.* language is English\."))
    expect(page.locator("#title")).to_have_text("new.mp3")

    button(page, "Use it anyway").click()
    expect(button(page, "Captions")).to_be_visible()
    expect(notice).not_to_contain_text("does not match what is said, and seems")


def test_a_track_is_downloaded_edited_and_opened_again(visit):
    page = visit()
    button(page, "Play sample").click()
    button(page, "Download track").click()
    name, captions = downloaded(page, page.get_by_role("button", name="SubRip"))
    assert name == "Sample voice.srt"
    track = visemes.Track.from_json(downloaded(page, page.get_by_role("button", name="Track .json"))[1].decode())
    assert captions.decode() == visemes.formats.to_srt(track)
    page.keyboard.press("Escape")

    track.words = [visemes.WordSpan(0, track.duration, "Edited")]
    drop(page, {"edited.json": track.to_json().encode()})
    expect(page.locator("#captions")).to_have_text("Edited")
    expect(page.locator(".notice")).to_have_count(0)

    drop(page, {"notes.json": b"{oops"})
    expect(page.locator("#notice")).to_have_text("notes.json: is not a track.")

    button(page, "Type text").click()
    page.get_by_label("Voice type").select_option("embedded")
    page.get_by_role("textbox", name="Text").fill("Hi, Bob. Bye, Pam.")
    button(page, "Speak").click()
    button(page, "Download track").click()
    name, wav = downloaded(page, page.get_by_role("button", name="Sound"))
    _, saved = downloaded(page, page.get_by_role("button", name="Track .json"))
    joined, whole = visemes.Track.from_json(saved.decode()), visemes.say("Hi, Bob. Bye, Pam.").track
    assert name == "Hi Bob Bye Pam.wav"
    assert soundfile.info(io.BytesIO(wav)).duration == pytest.approx(joined.duration, abs=0.002)
    assert [word.start for word in joined.words] == pytest.approx([word.start for word in whole.words], abs=0.02)

    drop(page, {"alone.json": saved})
    expect(page.locator("#notice")).to_contain_text("a track has no sound")
    page.wait_for_function(TALKS)


def test_a_broken_link_in_a_dropped_folder_does_not_stop_its_other_files(visit):
    folder = """voice => {
      const entry = (name, file) => ({ name, fullPath: `/lines/${name}`, file });
      const children = [
        entry("gone.wav", (_, fail) => fail(new DOMException("", "NotFoundError"))),
        entry("line.mp3", give => give(new File([Uint8Array.from(voice)], "line.mp3"))),
      ];
      const createReader = () => ({ readEntries: give => give(children.splice(0)) });
      DataTransferItem.prototype.webkitGetAsEntry = () => ({ name: "lines", isDirectory: true, createReader });
    }"""
    page = visit()
    page.evaluate(folder, list(VOICE[:20_000]))
    drop(page, {"lines": b""})
    expect(page.locator("#title")).to_have_text("lines/line.mp3")


def test_a_proxys_own_error_is_shown_by_its_status(visit):
    page = visit()
    page.route(re.compile("api/track"), lambda route: route.fulfill(status=502, json={"message": "Bad gateway"}))
    drop(page, {"line.mp3": VOICE})
    expect(page.locator("#notice")).to_have_text("The server answered 502.")
