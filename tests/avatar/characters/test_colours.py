import json
from pathlib import Path

import numpy as np
import pytest

from avatar.characters import load_character
from avatar.characters.colours import NAMED, colour_table, linear
from avatar.cli import main
from avatar.server.stores.characters import CharacterStore
from tests.web import puppets
from visemes import InputError


@pytest.fixture(scope="module", params=["built-in", "built-in-2"])
def presenter(request):
    return load_character(request.param)


def own(character):
    return {part: row["own"] for part, row in character.table["colours"].items()}


def test_colours_are_in_the_file_and_leave_the_original_as_it_was(presenter, tmp_path):
    before = own(presenter)
    (file := tmp_path / "new.glb").write_bytes(presenter.coloured(skin="Very Dark", clothes="crimson").glb())
    assert own(load_character(file)) == before | {"skin": NAMED["skin"]["very-dark"], "clothes": "#dc143c"}
    assert colour_table(presenter.model.document)["skin"]["own"] == before["skin"]


def test_every_named_colour_is_within_what_the_textures_can_show(presenter):
    for part, row in presenter.table["colours"].items():
        darkest = np.min([material["reference"] for material in row["materials"]], axis=0)
        assert all((linear(part, name) <= darkest).all() for name in NAMED[part])


def test_a_colour_that_is_too_light_keeps_a_valid_factor(presenter):
    materials = presenter.coloured(skin="#fff", hair="#ff0").model.document["materials"]
    assert max(max(material["pbrMetallicRoughness"].get("baseColorFactor", [0])) for material in materials) == 1


@pytest.mark.parametrize("colour", ["", "#12", "#12345g", "rgb(1,2,3", "tann", 7])
def test_what_is_no_colour_is_refused_with_the_names(presenter, colour):
    with pytest.raises(InputError, match=r"is no skin colour.*very-dark"):
        presenter.coloured(skin=colour)


def test_another_character_says_that_it_takes_no_colours(tmp_path):
    (file := tmp_path / "hero.glb").write_bytes(puppets.puppet())
    with pytest.raises(InputError, match=r"hero\.glb: has no hair colour"):
        load_character(file).coloured(hair="red")


@pytest.mark.parametrize("extras", ["text", {"colour": "red"}, {"colour": {"part": [], "reference": [1, 1, 1]}}])
def test_other_tools_extras_are_passed_over(extras):
    assert colour_table({"materials": [{"extras": extras}]}) == {}


def test_pack_takes_the_second_presenter_and_colours(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["pack", "built-in-2", "--hair", "grey"]) == 0
    data = (tmp_path / "built-in-2.packed.glb").read_bytes()
    document = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")])
    assert document["extras"]["talkingAvatar"]["rig"]["colours"]["hair"]["own"] == NAMED["hair"]["grey"]


def test_a_server_that_starts_with_the_second_presenter_lists_each_once(tmp_path):
    store = CharacterStore(tmp_path, models=[Path("built-in-2")])
    assert [(entry.id, entry.name) for entry in store.entries()] == [
        ("default", "Built-in 2"),
        ("built-in", "Built-in"),
    ]
    assert [store.load(key).name for key in ("default", "built-in-2")] == ["built-in-2.glb"] * 2
