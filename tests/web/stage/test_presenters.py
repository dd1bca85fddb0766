"""The built-in characters' colours and creases in the page."""

import numpy as np
import pytest
from playwright.sync_api import expect

import visemes
from avatar.characters import load_character
from avatar.video.gl.material_settings import face_uniforms, settings_of
from tests.web.harness import DRAW_ON_DEMAND, button
from tests.web.head.steps import KEEP_STILL
from tests.web.stage.bare_stage import open_stage

COLOURS = {"skin": "very dark", "hair": "#ff0", "clothes": "Crimson"}
READ_UNIFORMS = """([colours, names, values, count]) => {
  stage.character.setColours(colours);
  stage.setPose(names, values);
  return Array.from({ length: count }, (_, index) => stage.character.parts.madeOf(index).flatMap(({ uniforms }) =>
    uniforms ? [["base", "exposure", "creases"].map(name => uniforms[name].value.toArray())] : []));
}"""


def test_the_page_and_the_video_give_their_shaders_the_same_colours_and_face(browser, address):
    document = load_character("built-in-2").coloured(**COLOURS).model.document
    face = np.random.default_rng(0).uniform(0.3, 0.5, len(visemes.CURVES)).astype(np.float32)
    with browser.new_page() as page:
        open_stage(page, address)
        page.evaluate("address => stage.load(bundle.characterSource('built-in-2', address))", address)
        shown = page.evaluate(READ_UNIFORMS, [COLOURS, visemes.CURVES, face.tolist(), len(document["materials"])])
        with pytest.raises(Exception, match="hair must be a colour"):
            page.evaluate("stage.character.setColours({ hair: 'constructor' })")
    for index, materials in enumerate(shown):
        settings = settings_of(document, index, has_colours=True)
        assert bool(materials) == (settings.model == "PORTRAIT")
        for uniforms in materials:
            wanted = face_uniforms(settings, face)
            assert np.allclose(
                uniforms, [settings.uniforms["base"][:3], wanted["exposure"], wanted["creases"]], atol=2e-3
            )


def test_the_head_page_keeps_each_presenters_colours(visit):
    page = visit(size=(420, 640), webgl=True, script=KEEP_STILL + DRAW_ON_DEMAND)
    button(page, "Character").click()
    red = page.get_by_role("group", name="Hair colour").get_by_role("button", name="red")
    red.click()
    assert page.url.endswith("?hair=red")
    page.get_by_role("radio", name="Built-in 2").check()
    expect(red).to_have_attribute("aria-pressed", "false")
    assert page.url.endswith("?character=built-in-2")
    page.get_by_role("radio", name="Built-in", exact=True).check()
    expect(red).to_have_attribute("aria-pressed", "true")
