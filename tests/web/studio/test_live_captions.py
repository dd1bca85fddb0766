"""Live captions on the desk and the program. Typed lines stand in for an actor, since they need no model."""

import numpy as np
from playwright.sync_api import expect

from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import downloaded
from tests.web.studio.steps import READY, lamp
from tests.web.studio.studio_scene import picture_of

SETTINGS = {"captions": {"enabled": True, "model": "./no such folder"}, "lines": {"voice": "embedded"}}
ANY_DRAWING = """
let drawNext;
window.requestAnimationFrame = draw => { drawNext = draw; return 1; };
window.picture = () => { drawNext?.(performance.now()); return document.querySelector("canvas").toDataURL(); };
"""
HAS_FONT = "[...document.fonts].some(({ family, status }) => family === 'Inter' && status === 'loaded')"
HAS_INK = "captions.getContext('2d').getImageData(0, 0, captions.width, captions.height).data.some(Boolean)"


def test_the_operator_lists_names_blanks_a_row_and_saves_the_rest(visit, address):
    studio = StudioClient(address)
    studio.change(**SETTINGS)
    desk = visit(url=f"{address}studio", ready=READY)
    expect(lamp(desk, "captions")).to_have_text("Failed")
    desk.get_by_role("radio", name="Captions").check()
    expect(desk.get_by_role("textbox", name="Name or folder")).to_have_value("./no such folder")
    desk.get_by_role("textbox", name="Names").press_sequentially("Ana\nBob")
    desk.keyboard.press("Escape")
    eventually(lambda: studio.get()["show"]["captions"]["names"] == "Ana\nBob")

    studio.command("say", "Not this.")
    (row := desk.get_by_role("button", name="Not this.")).click()
    expect(row).to_have_attribute("aria-pressed", "true")
    studio.command("say", "Tom & Jo.")
    expect(desk.get_by_role("button", name="Tom & Jo.")).to_be_visible()

    def saved():
        return downloaded(desk, desk.get_by_role("button", name="Save the subtitles of My show"))

    eventually(lambda: b"Jo." in saved()[1])
    name, data = saved()
    assert (name[-4:], data.decode().splitlines()[2:3], b"Not" in data) == (".srt", ["Tom & Jo."], False)


def test_the_transparent_program_has_the_captions_in_its_own_pixels(visit, address):
    studio = StudioClient(address)
    # The character stands out of the picture.
    studio.change(**SETTINGS, placement={"x": 50}, light={"shadow": 0})
    page = visit(url=f"{address}program?output=transparent", size=(640, 360), webgl=True, script=ANY_DRAWING, ready="")
    layer = visit(url=f"{address}captions", size=(640, 360), ready="")

    def drawn():
        if not studio.ask("GET", "/captions")["rows"] and studio.get()["state"]["line"] == "none":
            studio.command("say", "Good evening.")
        pictures.append(np.asarray(picture_of(page.evaluate("picture()"))))
        return pictures[-1][..., 3].any() and layer.evaluate(HAS_INK)

    pictures = []
    eventually(drawn)
    rows, columns = np.nonzero(pictures[-1][..., 3])
    assert 0.75 * 360 < rows.min() < rows.max() < 0.95 * 360
    assert 0.1 * 640 < columns.min() < 0.3 * 640
    inked = pictures[-1][rows, columns]
    assert (inked[:, 3].min(), inked[:, :3].min()) == (255, 0)
    assert inked[:, :3].max() > 200
    # With a system font in its place, the captions on air would differ from the desk's preview.
    assert page.evaluate(HAS_FONT) and layer.evaluate(HAS_FONT)
