import numpy as np
import pytest

import visemes
from avatar import resources
from avatar.body import BONES, BodyPose
from avatar.characters import load_character
from avatar.packing import page_table
from tests.web import puppets
from tests.web.puppets import green
from tests.web.stage.bare_stage import open_stage, show

SHOOT = """pose => {
  stage.setPose(Object.keys(pose), Object.values(pose));
  stage.render(window.seconds = (window.seconds ?? 0) + 44);
  const pen = new OffscreenCanvas(64, 64).getContext("2d");
  pen.drawImage(canvas, 0, 0);
  return [...pen.getImageData(0, 0, 64, 64).data];
}"""
READ_RIG = """([names, values, body, nodes, materials]) => {
  stage.setPose(names, values);
  stage.character.extras = undefined;
  stage.character.update(0, body);
  const { parts } = stage.character;
  return {
    nodes: Object.fromEntries(nodes.map(node => [node, {
      weights: parts.morphWeights(node),
      rotation: parts.node(node).quaternion.toArray(),
      translation: parts.node(node).position.toArray(),
    }])),
    textures: materials.map(material => parts.textures(material).map(({ offset, repeat }) => [...offset, ...repeat])),
  };
}"""
SHARED = ["Black_F_1_Casual.glb", "CoolBanana.vrm", "Godette_vrm_v4.vrm"]


@pytest.fixture(scope="module")
def stage(browser, address):
    page, problems = browser.new_page(), []
    page.on("pageerror", lambda error: problems.append(error.message))
    page.on("console", lambda line: "Content Security" in line.text and problems.append(line.text))
    open_stage(page, address)
    yield page
    page.close()
    assert not problems


def shoot(stage, **pose):
    return np.array(stage.evaluate(SHOOT, pose)).reshape(64, 64, 4)


def assert_moves_as_in_python(stage, character):
    random = np.random.default_rng(0)
    for busy in (0.05, 0.3, 1):
        curves = random.uniform(-0.1, 1.1, len(visemes.CURVES)) * (random.random(len(visemes.CURVES)) < busy)
        turns = random.normal(size=(len(BONES), 4))
        body = BodyPose(turns / np.linalg.norm(turns, axis=1, keepdims=True), random.normal(size=3))
        wanted = character.rig.pose(curves, body)
        sent = {"rotations": body.rotations.ravel().tolist(), "offset": body.offset.tolist()}
        nodes = list({*wanted.weights, *wanted.rotations, *wanted.translations})
        names, values = list(visemes.CURVES)[::-1], curves.tolist()[::-1]
        shown = stage.evaluate(READ_RIG, [names, values, sent, nodes, list(wanted.textures)])

        assert wanted.weights and wanted.rotations
        for node, weights in wanted.weights.items():
            primitives = shown["nodes"][str(node)]["weights"]
            assert primitives and np.allclose(primitives, weights, atol=1e-6)
        for node, rotation in wanted.rotations.items():
            assert np.allclose(shown["nodes"][str(node)]["rotation"], rotation, atol=1e-5)
        for node, translation in wanted.translations.items():
            assert np.allclose(shown["nodes"][str(node)]["translation"], translation)
        for textures, transform in zip(shown["textures"], wanted.textures.values(), strict=True):
            assert textures and np.allclose(textures, transform)


def test_the_page_and_python_move_the_default_character_alike(stage, address):
    show(stage, address, "default.glb", resources.asset("character/default.glb").read_bytes())
    assert_moves_as_in_python(stage, load_character())


@pytest.mark.parametrize("name", SHARED)
def test_the_page_and_python_move_other_peoples_characters_alike(stage, address, shared, name):
    file = shared / "data/avatars" / name
    show(stage, address, name, file.read_bytes())
    assert_moves_as_in_python(stage, load_character(file))


@pytest.mark.parametrize(
    "form", [puppets.webp, puppets.ktx2, puppets.draco, puppets.vrm1, puppets.glossy, puppets.in_centimetres]
)
def test_each_form_is_framed_textured_and_speaks(stage, address, form):
    show(stage, address, "puppet.glb", puppets.puppet(form))
    stage.evaluate("stage.setShot('body')")
    rest = shoot(stage)
    assert green(rest).mean() == pytest.approx(0.6, abs=0.05)
    assert not rest[[0, -1]].any() and not rest[:, [0, -1]].any()
    assert green(shoot(stage, viseme_aa=1)).mean() == pytest.approx(0.3, abs=0.05)


def test_a_vrm_shifts_its_textures_and_its_hair_falls(stage, address, tmp_path):
    (file := tmp_path / "puppet.vrm").write_bytes(puppets.puppet(puppets.vrm1))
    show(stage, address, file.name, file.read_bytes())
    assert stage.evaluate("stage.character.parts.materials[0].isMToonMaterial")
    red, green, *_ = shoot(stage, eyeBlinkLeft=1, eyeBlinkRight=1)[32, 32]
    assert red > green + 60

    fall = "() => { for (let i = 0; i < 120; i++) stage.update(i / 60); stage.draw(); }"
    stage.evaluate(fall)
    assert stage.evaluate("stage.character.parts.node(4).matrixWorld.elements[13]") == pytest.approx(0.15, abs=0.01)
    assert_moves_as_in_python(stage, load_character(file))


def test_the_camera_and_the_light_are_set_from_outside(stage, address):
    show(stage, address, "puppet.glb", puppets.puppet())
    # From here the picture is one metre square.
    stage.evaluate("stage.setCamera({ position: [0, 0, 0.5], rotation: [0, 0, 0, 1], fov: 90 })")
    stage.evaluate("stage.character.root.position.set(0.25, -0.25, 0), stage.character.root.scale.setScalar(2), 0")
    lit = shoot(stage)
    rows, columns = np.nonzero(green(lit))
    assert [rows.min(), rows.max(), columns.min(), columns.max()] == pytest.approx([16, 47, 35, 60], abs=1)

    stage.evaluate("stage.setLighting({ exposure: 0.25 })")
    assert shoot(stage)[32, 48, 1] == pytest.approx(lit[32, 48, 1] / 2, abs=10)
    stage.evaluate("stage.setLighting({}), stage.setCamera()")


def test_an_address_in_a_model_is_not_fetched_and_a_bad_model_leaves_the_last(stage, address, tmp_path):
    (file := tmp_path / "puppet.glb").write_bytes(puppets.puppet())
    rig, asked = page_table(load_character(file)), []
    load = "([bytes, rig]) => stage.load({ model: URL.createObjectURL(new Blob([Uint8Array.from(bytes)])), rig })"
    stage.on("request", lambda request: asked.append(request.url))

    def name_an_address(writer):
        writer.document["images"] = [{"uri": address + "static/logo.svg"}]

    stage.evaluate(load, [list(puppets.puppet(name_an_address)), rig])
    assert not [url for url in asked if "logo" in url]

    before = shoot(stage)
    with pytest.raises(Exception, match="The browser cannot read this character"):
        stage.evaluate(load, [list(b"<html>"), rig])
    assert before.any() and (shoot(stage) == before).all()
