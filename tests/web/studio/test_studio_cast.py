"""Two characters and the rundown, on the desk and on the program."""

import json

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect
from websockets.sync.client import connect

from tests.avatar.server.studio.test_studio import moment
from tests.waiting import eventually
from tests.web.harness import DRAW_ON_DEMAND, SAMPLE, chromium, drop, find_chromium
from tests.web.studio import studio_scene as scene
from tests.web.studio.steps import PICTURE, READY, lamp, tab


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    """Its microphone has two inputs. The actor is on the right one, and is heard 20 dB down on the left."""
    if not find_chromium():
        pytest.skip("needs Chromium on PATH, or its path in CHROMIUM")
    folder = tmp_path_factory.mktemp("chromium")
    with chromium(folder) as launched:
        samples, rate = soundfile.read(folder / "microphone.wav")
        soundfile.write(folder / "microphone.wav", np.outer(samples, [0.1, 1]), rate)
        yield launched


def test_one_desk_runs_two_characters_from_the_two_inputs_of_one_microphone(visit, address, studio):
    # As a show that was saved before there were keys for two.
    studio.change(bindings=[{"input": "key:KeyE", "action": "expression", "value": "happy"}])
    desk = visit(url=f"{address}studio", ready=READY)
    expect(desk.locator("#cast")).to_be_hidden()
    tab(desk, "Character")
    desk.get_by_role("button", name="Add a second character").click()
    desk.get_by_role("textbox", name="Name").fill("Ben <b>")
    desk.keyboard.press("Enter")
    expect(desk.locator("#cast").get_by_role("button", name="Ben <b>")).to_have_attribute("aria-pressed", "true")
    desk.keyboard.press("e")
    eventually(lambda: studio.get()["second"]["state"]["expression"] == "happy")
    assert studio.get()["state"]["expression"] == "voice"

    tab(desk, "Voice")
    desk.get_by_role("combobox", name="Channel").select_option("right")
    desk.get_by_role("button", name=READY).click()
    desk.keyboard.press("v")
    desk.get_by_role("button", name=READY).click()
    expect(desk.locator("#notice")).to_contain_text("the same microphone")
    desk.get_by_role("combobox", name="Channel").select_option("left")
    expect(desk.locator("#notice")).to_be_empty()
    eventually(lambda: studio.get()["show"]["voice"]["channel"] == "left")
    desk.reload()
    expect(lamp(desk, "voice")).to_have_text("Live · Live")
    with connect(f"ws{address[4:]}api/studio/live?characters=2", max_queue=None, proxy=None) as program:
        program.hello, peaks = json.loads(program.recv()), {1: [], 2: []}
        moment(program, lambda it: peaks[it["character"]].append(it["peak"]) or min(map(len, peaks.values())) > 300)
    assert 0.03 < max(peaks[1]) / max(peaks[2]) < 0.3

    tab(desk, "Character")
    desk.get_by_role("button", name="Remove the second character").click()
    expect(lamp(desk, "voice")).to_have_text("Live")
    assert studio.get()["show"]["placement"]["x"] == 0


def test_a_rundown_is_written_reordered_and_taken(visit, address, studio):
    voice = {"lines": {"voice": "embedded"}}
    studio.change(**voice, second={"enabled": True, "name": "Ben", **voice})
    desk = visit(url=f"{address}studio", size=(1100, 800), ready=READY)
    tab(desk, "Rundown")
    desk.get_by_role("textbox", name="Script to add").fill("Tonight: rain.\r\n\r\nBEN: Thank you.")
    desk.keyboard.press("Enter")
    drop(desk, {"report.mp3": SAMPLE.read_bytes()})
    titles = desk.locator(".item-title")
    expect(titles).to_have_text(["Tonight: rain.", "Thank you.", "report.mp3"])
    titles.nth(2).drag_to(titles.nth(0))
    desk.get_by_role("button", name="Edit item 2").click()
    desk.get_by_role("textbox", name="Text").fill("Snow.")
    desk.get_by_role("button", name="Later").click()
    expect(titles).to_have_text(["report.mp3", "Thank you.", "Snow."])
    expect(desk.locator("#rundown-total")).to_contain_text("All ready")
    saved = [(it["character"], it["text"] or it["recording"]) for it in studio.get()["show"]["rundown"]]
    assert saved == [(1, "report.mp3"), (2, "Thank you."), (1, "Snow.")]

    desk.keyboard.press("n")
    expect(desk.locator(".item.taken")).to_contain_text("report.mp3")
    expect(desk.locator("#transport")).to_contain_text("Thank you.")
    desk.keyboard.press("0")
    expect(desk.locator(".item.taken")).to_have_count(0)
    titles.nth(2).click()
    expect(desk.locator("#transport")).to_contain_text("Snow.")


def test_the_program_draws_each_character_at_its_place_in_its_colours(visit, address, studio):
    second = {"enabled": True, "colours": {"clothes": "#2040e0"}, "placement": {"x": 1}}
    studio.change(picture={"output": "transparent"}, colours={"clothes": "#e02020"}, placement={"x": -1}, second=second)
    program = visit(url=f"{address}program", size=(320, 180), webgl=True, script=DRAW_ON_DEMAND, ready=None)

    def clothes():
        """Whether each half of the picture has red, and has blue."""
        red, _, blue, alpha = np.asarray(scene.picture_of(program.evaluate(PICTURE)), int).transpose(2, 0, 1)
        found = [(alpha > 250) & (one > 3 * other + 30) for one, other in ((red, blue), (blue, red))]
        return [[colour[:, half].sum() > 100 for colour in found] for half in (slice(160), slice(160, None))]

    eventually(lambda: clothes() == [[True, False], [False, True]])
    studio.change(second={"enabled": False})
    eventually(lambda: clothes() == [[True, False], [False, False]])
