import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from avatar.characters import Mapping, load_character
from tests.avatar.characters.models import CHIN, POINTS, Gltf, saying, skinned, values, weights
from visemes import ARKIT_SHAPES, InputError

HEAD = {"format": "avatar-mapping", "version": 1}


def text(**sections):
    return json.dumps(HEAD | sections, ensure_ascii=False, indent=1)


def mapping(**sections):
    return Mapping.parse(text(**sections).encode())


def test_a_mapping_beside_the_model_gives_it_a_mouth(load, tmp_path):
    model = Gltf("k1", "k2", "k3", "k4")
    sections = {
        "visemes": {"aa": {"k1": 0.8}, "pp": "k2"},
        "shapes": {"eyeBlinkLeft": ["k3"]},
        "emotions": {"angry": "k4"},
    }
    (tmp_path / "face.mapping.json").write_text(text(**sections))
    character = load(model)
    assert weights(character, saying(character, "aa")) == {"k1": 0.8}
    assert weights(character, saying(character, "O")) == {"k1": 0.48}
    assert weights(character, saying(character, "PP", eyeBlinkLeft=1)) == {"k2": 1, "k3": 1}
    assert weights(character, {"browDownLeft": 1, "browDownRight": 1, "viseme_sil": 1}) == {"k4": 0.75}
    assert Mapping.parse(json.dumps(character.mapping.to_json()).encode()) == character.mapping
    assert load(model, mapping=Mapping(), need_mouth=False).problem


def test_a_name_matches_however_its_accents_are_coded(load, tmp_path):
    (tmp_path / "face.mapping.json").write_text(text(visemes={"aa": "ni\u00f1o", "O": "camio\u0301n"}), "utf-8")
    report = load(Gltf("nin\u0303o", "cami\u00f3n")).report()
    assert [report["visemes"][viseme] for viseme in ("aa", "O")] == [["nin\u0303o"], ["cami\u00f3n"]]


def test_what_a_mapping_leaves_out_is_found_by_name(load):
    character = load(Gltf(*"aiueo", "wide"), mapping=mapping(visemes={"I": "wide", "U": None}))
    assert [character.report()["visemes"][viseme] for viseme in ("aa", "I", "U", "SS")] == [
        ["a"],
        ["wide"],
        [],
        ["wide"],
    ]


def test_a_mapping_chooses_the_mouth(load):
    character = load(Gltf(*"aiueo", *ARKIT_SHAPES))
    said = saying(character, "U")
    assert weights(character.remapped(mapping(mouth="visemes")), said) == {"u": 1}
    assert weights(character.remapped(mapping(mouth="jaw")), said) == {"jawOpen": 0.12}


def test_a_mapping_names_bones_and_turns_the_character(load):
    character = load(
        Gltf().skin({"Kiefer": [CHIN]}), mapping=mapping(bones={"jaw": "Kiefer", "head": None}, jawDegrees=10)
    )
    assert skinned(character, {"jawOpen": 1, "headYaw": 1})[CHIN] == pytest.approx([0, -0.0128, 0.0666], abs=1e-4)
    turned = character.remapped(mapping(turnDegrees=180))
    assert turned.table["bounds"]["max"][1:] == pytest.approx([POINTS[:, 1].max(), 0.1])
    assert turned.table["facing"] == pytest.approx([0, 1, 0, 0])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("bouche_fermée", encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        ("口を開く表情、", "cp932"),
        ("张嘴", "cp936"),
        ("рот", "cp1251"),
    ],
)
def test_a_mapping_is_read_as_notepad_saves_it(load, tmp_path, name, encoding):
    (tmp_path / "own.json").write_bytes(text(visemes={"aa": name}).replace("\n", "\r\n").encode(encoding))
    assert load(Gltf(name), mapping=tmp_path / "own.json").report()["visemes"]["aa"] == [name]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (text(version=2), "version 2 mapping.*upgrade"),
        ('{"visemes": {}}', "is not a mapping"),
        ('{\n"format" "x"}', "line 2, column 10"),
        ("[" * 100_000, "nested too deeply"),
        (" " * 2_000_000, "too large"),
        (text(viseme={}), "'viseme' is unknown.*visemes"),
        (text(shapes={"jawOpn": "open"}), "did you mean jawOpen"),
        (text(visemes={"aa": {"open": "1"}}), "'open' in aa has a wrong value"),
        (text(visemes={"aa": {"open": float("nan")}}), "line 6, column 12"),
        (text(visemes={"aa": "Opn"}), "has no morph 'Opn'; did you mean 'open'"),
        (text(bones={"jaw": "Kiefer"}), "has no bone 'Kiefer'"),
    ],
    ids=lambda given: given[-30:],
)
def test_a_wrong_mapping_says_what_to_change(load, tmp_path, content, message):
    (tmp_path / "face.mapping.json").write_text(content)
    with pytest.raises(InputError, match=rf"face\.mapping\.json: .*{message}"):
        load(Gltf("open"))


@pytest.fixture(scope="module")
def character(tmp_path_factory):
    path = tmp_path_factory.mktemp("fuzzed") / "face.glb"
    path.write_bytes(Gltf("a", "o", "blink").skin({"Jaw": [CHIN]}).glb())
    return load_character(path)


NAMES = st.sampled_from(["a", "o", "blink", "Jaw", "Face", "Armature", "mixamorig:Head"])
ANY = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(max_size=4) | NAMES,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=3,
)
KEYS = {
    "visemes": ["aa", "PP", "sil"],
    "shapes": ["jawOpen", "eyeBlinkLeft", "mouthSmileLeft"],
    "emotions": ["happy"],
    "bones": ["head", "jaw", "hips", "neck", "leftEye", "leftBrow", "leftEyelid", "leftUpperArm"],
}
SECTIONS = {key: st.dictionaries(st.sampled_from(keys), NAMES | ANY, max_size=3) for key, keys in KEYS.items()}
SECTIONS |= {"mouth": st.sampled_from(["jaw", "arkit", "visemes"]), "jawDegrees": st.integers(-99, 99)}


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(
    st.fixed_dictionaries({}, optional=SECTIONS)
    | st.dictionaries(st.sampled_from([*SECTIONS, *HEAD]), ANY, max_size=2),
    st.just((0, b"")) | st.tuples(st.integers(0, 200), st.binary(max_size=3)),
)
def test_any_mapping_is_used_or_refused_in_one_line(character, sections, damage):
    data, (place, noise) = json.dumps(HEAD | sections).encode(), damage
    try:
        mapped = character.remapped(Mapping.parse(data[:place] + noise + data[place + len(noise) :], "own.json"))
    except InputError as error:
        assert str(error).startswith("own.json: ")
        assert "\n" not in str(error)
    else:
        mapped.rig.pose(values({"jawOpen": 1}))
        json.dumps(mapped.report(), allow_nan=False)
