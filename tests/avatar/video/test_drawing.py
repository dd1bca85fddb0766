"""Materials, on cards that stand one behind another."""

import base64
import json
from contextlib import closing

import numpy as np
import pytest

import visemes
from avatar.body import STANCE
from avatar.characters import load_character
from avatar.video.drawing import LayerRenderer
from avatar.video.gl.context import open_context
from avatar.video.planning.camera import Camera, Proportions, framing
from avatar.video.planning.poses import Pose

CARD = np.array([[-1, -1, 0], [1, -1, 0], [0, 2, 0]], np.float32)
# Deleting one would end the display of every context.
OTHER_RENDERERS = []
RED, BLUE = [1, 0, 0], [0, 0, 1]


def unlit(colour, alpha=1, mode="OPAQUE"):
    finish = {"baseColorFactor": [*colour, alpha]}
    return {"pbrMetallicRoughness": finish, "alphaMode": mode, "extensions": {"KHR_materials_unlit": {}}}


@pytest.fixture
def middle_pixel(tmp_path):
    def draw(materials, scale=(1, 1, 1)):
        """The first material is in front."""
        cards = range(len(materials))
        corners = {"min": CARD.min(axis=0).tolist(), "max": CARD.max(axis=0).tolist()}
        data = f"data:application/octet-stream;base64,{base64.b64encode(CARD).decode()}"
        document = {
            "asset": {"version": "2.0"},
            "scenes": [{"nodes": list(cards)}],
            "nodes": [{"mesh": card, "translation": [0, 0, -0.1 * card], "scale": scale} for card in cards],
            "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": card}]} for card in cards],
            "materials": materials,
            "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3", **corners}],
            "bufferViews": [{"buffer": 0, "byteLength": CARD.nbytes}],
            "buffers": [{"byteLength": CARD.nbytes, "uri": data}],
        }
        (tmp_path / "cards.gltf").write_text(json.dumps(document))
        character = load_character(tmp_path / "cards.gltf", need_mouth=False)
        camera = Camera(framing("full", Proportions.of(character.table), 1), (32, 32))
        with closing(LayerRenderer(character, (32, 32), shadow=True)) as renderer:
            [layer] = renderer([Pose(visemes.Frame.rest(0).values, STANCE, camera)])
        return layer.pixels[16 - layer.top, 16 - layer.left].tolist()

    return draw


@pytest.mark.parametrize(
    ("materials", "expected"),
    [
        ([unlit(RED, 0.4), unlit(BLUE)], [255, 0, 0, 255]),
        ([unlit(RED, 0.4, "MASK"), unlit(BLUE, 0.6, "MASK")], [0, 0, 255, 255]),
        ([unlit(RED, 0.4, "BLEND"), unlit(BLUE)], [102, 0, 153, 255]),
        ([unlit(RED, 0.5, "BLEND"), unlit(BLUE, 0.5, "BLEND")], [128, 0, 64, 191]),
    ],
)
def test_alpha_modes_follow_gltf(middle_pixel, materials, expected):
    assert middle_pixel(materials) == pytest.approx(expected, abs=2)


def test_a_mirrored_node_keeps_its_front(middle_pixel):
    assert middle_pixel([unlit(RED)], scale=(-1, 1, 1)) == [255, 0, 0, 255]


def test_a_toon_material_in_shadow_shows_its_shade(middle_pixel):
    toon = {"VRMC_materials_mtoon": {"shadeColorFactor": BLUE, "shadingShiftFactor": -1}}
    red, green, blue, _ = middle_pixel([unlit(RED) | {"extensions": toon}])
    assert blue > red > green == 0


@pytest.mark.parametrize("damage", [{"baseColorFactor": "red"}, {"baseColorTexture": {"index": 7}}, []])
def test_a_damaged_material_names_its_file(middle_pixel, damage):
    with pytest.raises(visemes.InputError, match=r"cards\.gltf: "):
        middle_pixel([{"pbrMetallicRoughness": damage}])


def test_our_context_is_made_current_again_after_other_code_has_used_its_own(middle_pixel):
    """This is the one private call of pyrender. Run it before the pin in pyproject.toml is raised."""
    open_context()
    import pyrender
    from OpenGL import GL

    texture = GL.glGenTextures(1)
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    OTHER_RENDERERS.append(pyrender.OffscreenRenderer(1, 1))
    assert not GL.glIsTexture(texture)
    open_context()
    assert GL.glIsTexture(texture)
    assert middle_pixel([unlit(RED)]) == [255, 0, 0, 255]
