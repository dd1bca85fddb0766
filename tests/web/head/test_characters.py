import json

import pytest
from playwright.sync_api import expect

from avatar.characters import load_character
from tests.web import puppets
from tests.web.harness import DRAW_ON_DEMAND, serving
from tests.web.head.test_head_page import DROP, KEEP_STILL, button, wait_for_picture
from tests.web.stage.test_stage import green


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
    page.evaluate(DROP, [list(puppets.puppet()), "Señora <i>.glb"])
    page.wait_for_url(lambda url: "?character=" in url)
    page.reload()
    button(page, "Character").click()
    expect(page.get_by_role("radio", name="Señora")).to_be_checked()

    page.evaluate(DROP, [list(puppets.puppet()[:200]), "cut.glb"])
    expect(page.locator("#notice")).to_contain_text("cut.glb: is a broken file")
    page.evaluate(DROP, [list(puppets.puppet(morph=None)), "chair.glb"])
    expect(page.locator("#notice")).to_contain_text("chair.glb: has no mouth")
    page.evaluate(DROP, [list(b'{"format": "avatar-mapping", "version": 1, "visemes": {"aa": "gape"}}'), "old.json"])
    expect(page.locator("#notice")).to_contain_text("old.json: ")
    expect(page.get_by_role("radio", name="Señora")).to_be_checked()

    page.once("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Remove Señora").click()
    expect(page.get_by_role("radio", name="puppet.glb")).to_be_checked()
    expect(page.get_by_role("radio", name="Señora")).to_have_count(0)
