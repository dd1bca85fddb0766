import json

import pytest
from playwright.sync_api import expect

from avatar.characters import load_character
from tests.web import puppets
from tests.web.harness import DRAW_ON_DEMAND, button, drop, serving
from tests.web.head.steps import KEEP_STILL, wait_for_picture
from tests.web.puppets import green


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """Its only morph has a name that means nothing, and that would be markup if the page let it."""
    file = tmp_path_factory.mktemp("characters") / "puppet.glb"
    file.write_bytes(puppets.puppet(morph="<b>zork"))
    return file


@pytest.fixture(scope="module")
def address(model):
    with serving("--character", str(model), "--data-dir", str(model.parent / "data")) as (address, _):
        yield address


def test_a_mouth_is_mapped_by_hand_and_saved_beside_the_model(visit, model):
    page = visit(size=(600, 520), webgl=True, script=KEEP_STILL + DRAW_ON_DEMAND)
    expect(page.locator("#notice")).to_contain_text("has no mouth under a known name")
    page.get_by_role("radio", name="Body").check()
    button(page, "Character").click()
    button(page, "Edit mapping").click()
    page.get_by_role("radio", name="O", exact=True).check()
    whole = green(wait_for_picture(page, lambda shown: green(shown).any())).sum()

    page.get_by_label("Add a morph").select_option("<b>zork")
    wait_for_picture(page, lambda shown: green(shown).sum() < 0.6 * whole)
    page.get_by_role("slider", name="<b>zork").fill("0.4")
    wait_for_picture(page, lambda shown: 0.7 * whole < green(shown).sum() < 0.9 * whole)
    expect(page.locator("#mapping-state")).to_have_text("Not saved")
    assert load_character(model, need_mouth=False).problem

    button(page, "Save").click()
    expect(page.locator("#mapping-state")).to_have_text("Saved")
    assert load_character(model).report()["mixes"]["O"] == {"<b>zork": 0.4}
    with page.expect_download() as download:
        button(page, "Download").click()
    saved = model.with_name(download.value.suggested_filename)
    assert json.loads(download.value.path().read_bytes()) == json.loads(saved.read_bytes())

    button(page, "Reset").click()
    wait_for_picture(page, lambda shown: green(shown).sum() > 0.95 * whole)
    page.once("dialog", lambda question: question.accept())
    button(page, "Close mapping").click()
    button(page, "Character").click()
    button(page, "Edit mapping").click()
    expect(page.get_by_role("slider", name="<b>zork")).to_have_value("0.4")


def test_a_dropped_character_is_kept_chosen_and_removed(visit):
    page = visit()
    drop(page, {"Señora <i>.glb": puppets.puppet()})
    page.wait_for_url(lambda url: "?character=" in url)
    page.reload()
    button(page, "Character").click()
    expect(page.get_by_role("radio", name="Señora")).to_be_checked()

    drop(page, {"cut.glb": puppets.puppet()[:200]})
    expect(page.locator("#notice")).to_contain_text("cut.glb: is a broken file")
    drop(page, {"chair.glb": puppets.puppet(morph=None)})
    expect(page.locator("#notice")).to_contain_text("chair.glb: has no mouth")
    drop(page, {"old.json": b'{"format": "avatar-mapping", "version": 1, "visemes": {"aa": "gape"}}'})
    expect(page.locator("#notice")).to_contain_text("old.json: ")
    expect(page.get_by_role("radio", name="Señora")).to_be_checked()

    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Remove Señora").click()
    expect(page.get_by_role("radio", name="puppet.glb")).to_be_checked()
    expect(page.get_by_role("radio", name="Señora")).to_have_count(0)


def test_a_dropped_mapping_asks_before_it_replaces_unsaved_changes(visit):
    page = visit()
    button(page, "Character").click()
    button(page, "Edit mapping").click()
    page.get_by_role("radio", name="E", exact=True).check()
    page.get_by_label("Add a morph").select_option("<b>zork")
    page.once("dialog", lambda question: question.dismiss())
    with page.expect_event("dialog"):
        drop(page, {"other.mapping.json": b'{"format": "avatar-mapping", "version": 1}'})
    expect(page.get_by_role("slider", name="<b>zork")).to_have_value("1")


def test_a_colour_that_has_no_name_can_be_chosen_again(visit):
    def tinted(writer):
        writer.document["materials"][0]["extras"] = {"colour": {"part": "hair", "reference": [0.1, 0.9, 0.1]}}

    page = visit(size=(420, 640), webgl=True, script=DRAW_ON_DEMAND)
    drop(page, {"tinted.glb": puppets.puppet(tinted)})
    page.wait_for_url(lambda url: "?character=tinted" in url)
    button(page, "Character").click()
    button(page, "red").click()
    assert "hair=red" in page.url
    button(page, "original").click()
    assert "hair=" not in page.url
