"""The operator's slips, and the desk's answers to them."""

import json
import re

import pytest
from playwright.sync_api import expect

import visemes
from avatar.characters.colours import NAMED
from tests.waiting import eventually
from tests.web import puppets
from tests.web.harness import DRAW_ON_DEMAND, PLUGS, ROOT, SAMPLE, downloaded, drop
from tests.web.studio.steps import READY, lamp, tab


def test_a_stray_letter_neither_binds_a_key_nor_chooses_from_a_menu(visit, address, studio):
    desk, show = visit(url=f"{address}studio", ready=READY), studio.get()["show"]
    tab(desk, "Keys")
    desk.get_by_role("button", name="Add a key for Shot: Close").click()
    tab(desk, "Picture")
    desk.keyboard.press("k")
    tab(desk, "Keys")
    desk.get_by_role("button", name="Add a key for Shot: Close").click()
    desk.get_by_role("textbox", name="Line").press_sequentially("ok")
    expect(desk.get_by_role("textbox", name="Line")).to_have_value("ok")

    tab(desk, "Picture")
    menu = desk.get_by_role("combobox", name="Program")
    menu.press("o")
    menu.press("c")
    # After a click the keys are the desk's again, and still not the menu's.
    for key in "ox":
        menu.dispatch_event("pointerdown")
        menu.press(key)
    eventually(lambda: studio.get()["state"]["shot"] != "wide")
    assert (studio.get()["state"]["shot"], studio.get()["show"]) == ("medium", show)


def test_a_refused_setting_is_explained_in_the_desks_units_until_it_is_right(visit, address, studio):
    desk = visit(url=f"{address}studio", ready=READY)
    notice = desk.locator("#notice")

    def enter(name, value):
        desk.get_by_role("spinbutton", name=name).fill(value)
        desk.keyboard.press("Enter")

    enter("Lip delay", "300")
    expect(notice).to_have_text("“Lip delay” must be from 0 to 200 ms.")
    tab(desk, "Character")
    enter("Head nods", "900")
    expect(notice).to_have_text("“Head nods” must be from 0 to 200 %.")
    enter("Head nods", "50")
    expect(notice).to_be_empty()

    def show_file(**show):
        return json.dumps({"format": "talking-avatar-show", "version": 1, "show": show}).encode()

    drop(desk, {"bad.json": show_file(tracking={"port": 80})})
    expect(notice).to_contain_text("bad.json: “UDP port” must be a whole number from 1024 to 65535.")

    # It is opened on loopback only, at a port that is free.
    with studio.udp("tracking"):
        port = studio.get()["show"]["tracking"]["port"]
    drop(desk, {"news.json": show_file(tracking={"source": "udp", "port": port, "from_network": True})})
    expect(notice).to_have_text(re.compile("^An imported show takes no tracking.*Take packets from other machines"))
    tab(desk, "Camera")
    desk.get_by_role("combobox", name="Tracking").select_option("hand")
    expect(notice).to_be_empty()

    motion = next((ROOT / "assets").rglob("nod.bvh")).read_bytes()
    drop(desk, {"hero.glb": puppets.puppet(), "greet.bvh": motion})
    eventually(lambda: studio.get()["own_motions"] == ["greet"])
    assert studio.get()["show"]["character"].startswith("hero-")


def test_a_click_never_throws_the_character_and_a_move_can_be_undone(visit, address, studio):
    desk = visit(url=f"{address}studio", size=(500, 700), webgl=True, script=DRAW_ON_DEMAND, ready=READY)
    tab(desk, "Character")
    guides, start = desk.locator("#guides"), studio.get()["show"]["placement"]
    expect(desk.locator("#loading")).to_be_hidden()
    desk.evaluate("drawPicture()")
    size = guides.bounding_box()

    def click(x, y):
        guides.click(position={"x": x * size["width"], "y": y * size["height"]})

    click(0.5, 0.35)
    click(0.1, 0.33)
    expect(desk.locator("#notice")).to_contain_text("not the floor")
    assert studio.get()["show"]["placement"] == start
    click(0.2, 0.9)
    eventually(lambda: studio.get()["show"]["placement"]["x"] < -0.5)
    desk.keyboard.press("Control+z")
    eventually(lambda: studio.get()["show"]["placement"] == start)

    desk.get_by_role("button", name="Close", exact=True).click()
    expect(desk.get_by_role("button", name="Close", exact=True)).to_have_attribute("aria-pressed", "true")
    desk.evaluate("drawPicture()")
    click(0.5, 0.6)
    click(0.02, 0.9)
    expect(desk.locator("#notice")).to_contain_text("only in the wide shot")
    assert studio.get()["show"]["placement"] == start


def test_another_desk_goes_on_without_a_lost_voice(visit, address, studio):
    actor = visit(url=f"{address}studio", size=(400, 600), script=PLUGS, ready=READY)
    operator = visit(url=f"{address}studio", size=(400, 600), ready=READY)
    # An alarm's throbbing is slow to draw in software.
    for desk in (operator, actor):
        desk.emulate_media(reduced_motion="reduce")
    actor.get_by_role("button", name=READY).click()
    expect(lamp(operator, "voice")).to_have_text("Live")
    actor.evaluate("unplug()")
    operator.get_by_role("button", name="Go on without").click()
    for desk in (operator, actor):
        expect(lamp(desk, "voice")).to_have_text("Off")
    expect(actor.locator("#notice")).to_contain_text("another desk went on without it")
    actor.evaluate("plugIn()")
    actor.get_by_role("button", name=READY).click()
    expect(lamp(operator, "voice")).to_have_text("Live")
    expect(actor.locator("#notice")).to_be_empty()


@pytest.mark.filterwarnings("ignore:.*sounds much like")
def test_profiles_are_listed_replaced_exported_and_deleted(visit, address, studio):
    wry = visemes.calibrate({"neutral": [SAMPLE], "wry": [SAMPLE]}).to_json()
    desk = visit(url=f"{address}studio", ready=READY)
    desk.on("dialog", lambda question: question.accept())
    assert desk.request.post(f"{address}api/speakers?name=Ana", data=wry).ok
    speaker = desk.get_by_role("combobox", name="Speaker")
    speaker.select_option("Ana")
    expect(desk.get_by_role("button", name="Wry")).to_be_visible()

    drop(desk, {"Ana.json": wry.replace("wry", "sly").encode()})
    expect(desk.get_by_role("button", name="Sly")).to_be_visible()
    name, saved = downloaded(desk, desk.get_by_role("button", name="Export Ana"))
    assert (name, visemes.Profile.from_json(saved.decode()).styles) == ("Ana.json", ("sly",))

    desk.get_by_role("button", name="Delete Ana").click()
    expect(speaker.get_by_role("option")).to_have_text(["Any voice"])
    expect(desk.get_by_role("button", name="Sly")).to_be_hidden()
    expect(desk.locator("#notice")).to_be_empty()


def test_the_desk_works_in_a_browser_that_blocks_storage(visit, address, studio):
    blocked = """for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, { get() { throw new DOMException("Access is denied", "SecurityError"); } });
    }"""
    desk = visit(url=f"{address}studio", script=blocked, ready=READY)
    desk.get_by_role("button", name=READY).click()
    expect(lamp(desk, "voice")).to_have_text("Live")


def test_a_swatch_sets_a_colour_even_after_its_first_request_has_failed(visit, address, studio):
    lose_one = """const fetched = fetch;
    let isLost = false;
    window.fetch = (url, ...rest) =>
      String(url).endsWith("/rig") && !isLost ? (isLost = true, Promise.reject()) : fetched(url, ...rest);"""
    desk = visit(url=f"{address}studio", script=lose_one, ready=READY)
    tab(desk, "Character")
    studio.change(name="Ana")
    red = desk.get_by_role("group", name="Hair colour").get_by_role("button", name="red")
    red.click()
    expect(red).to_have_attribute("aria-pressed", "true")
    assert studio.get()["show"]["colours"]["hair"] == NAMED["hair"]["red"]
