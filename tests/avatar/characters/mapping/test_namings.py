import re

import pytest

from tests.avatar.characters.models import OCULUS, VOWELS, Gltf, saying, weights
from visemes import ARKIT_SHAPES

VRCHAT = "sil pp ff th dd kk ch ss nn rr aa e ih oh ou"


def snake(name):
    return re.sub("([A-Z])", r"_\1", name).lower()


def short_side(name, left, right):
    return (
        name
        if name.startswith(("jaw", "mouthLeft", "mouthRight"))
        else re.sub("Right$", right, re.sub("Left$", left, name))
    )


@pytest.mark.parametrize(
    "spell",
    [
        str,
        str.lower,
        str.upper,
        snake,
        lambda name: name[0].upper() + name[1:],
        lambda name: snake(name).replace("_", " ").title(),
        lambda name: short_side(name, "_L", "_R"),
        lambda name: short_side(name, ".l", ".r"),
        lambda name: short_side(name, "L", "R"),
        lambda name: re.sub("(.*)(L|R)(eft|ight)$", r"\2_\1", name),
        lambda name: re.sub("(.)(.*)(Left|Right)$", lambda m: m[3].lower() + m[1].upper() + m[2], name),
        lambda name: "blendShape1." + name,
        lambda name: "Genesis8__facs_" + name,
        lambda name: f"AK_{ARKIT_SHAPES.index(name):02}_{name[0].upper()}{name[1:]}",
        lambda name: f"Bob_{name}.001",
        lambda name: name + "_Mesh",
    ],
)
def test_arkit_in_any_spelling(load, spell):
    report = load(Gltf(*map(spell, ARKIT_SHAPES))).report()
    assert report["mouth"] == "arkit"
    assert report["shapes"] == {shape: [spell(shape)] for shape in ARKIT_SHAPES}
    assert spell("jawOpen") in report["visemes"]["aa"]
    assert spell("mouthClose") in report["visemes"]["PP"]


@pytest.mark.parametrize(
    "pattern",
    [
        "{}",
        "viseme_{}",
        "Viseme.{}",
        "viseme{}",
        "v_{}",
        "vrc.v_{}",
        "blendShape1.vrc_v_{}",
        "AA_VI_01_{}",
        "bob-{}",
        "{}_Bob",
    ],
)
@pytest.mark.parametrize("sounds", [OCULUS, VRCHAT.split(), VRCHAT.upper().split()])
def test_fifteen_visemes_under_any_label(load, pattern, sounds):
    names = [pattern.format(sound) for sound in sounds]
    report = load(Gltf(*reversed(names))).report()
    assert report["visemes"] == {viseme: [name] for viseme, name in zip(OCULUS, names, strict=True)}


@pytest.mark.parametrize(
    "names",
    [
        "A E I O U",
        "aa ee ih oh ou",
        "ah ee ih oh uu",
        "あ え い お う",
        "Fcl_MTH_A Fcl_MTH_E Fcl_MTH_I Fcl_MTH_O Fcl_MTH_U",
        " ".join(f"Face.M_F00_000_00_Fcl_MTH_{vowel}" for vowel in "AEIOU"),
        "mouth_a mouth_e mouth_i mouth_o mouth_u",
        "eCTRLvAA eCTRLvEH eCTRLvIH eCTRLvOW eCTRLvUW",
        "kuchi_a kuchi_e kuchi_i kuchi_o kuchi_u",
    ],
)
def test_five_vowels(load, names):
    report = load(Gltf("Fcl_EYE_Angry", *names.split(), "hat_off")).report()
    assert [report["visemes"][vowel] for vowel in VOWELS] == [[name] for name in names.split()]
    assert report["visemes"]["PP"] == []
    assert all(report["visemes"][viseme] for viseme in OCULUS[2:])


def test_character_creators_direct_visemes(load):
    names = [
        "EE",
        "Er",
        "IH",
        "Ah",
        "Oh",
        "W_OO",
        "S_Z",
        "Ch_J",
        "F_V",
        "TH",
        "T_L_D_N",
        "B_M_P",
        "K_G_H_NG",
        "AE",
        "R",
    ]
    found = load(Gltf(*names)).report()["visemes"]
    assert " ".join(name for viseme in OCULUS for name in found[viseme]) == (
        "B_M_P F_V TH T_L_D_N K_G_H_NG Ch_J S_Z T_L_D_N R Ah AE IH Oh W_OO"
    )


@pytest.mark.parametrize("prefix", ["V_", ""])
def test_character_creators_lip_shapes(load, prefix):
    lips = ["Open", "Explosive", "Dental_Lip", "Tight_O", "Tight", "Wide", "Affricate", "Lip_Open"]
    face = ["Eye_Blink_L", "Eye_Blink_R", "Brow_Drop_L", "Brow_Drop_R", "Jaw_Open", "Mouth_Smile_L", "Mouth_R"]
    character = load(Gltf(*(prefix + name for name in lips), *face))
    assert weights(character, saying(character, "PP")) == {prefix + "Explosive": 1}
    assert weights(character, saying(character, "aa")) == {prefix + "Open": 1, prefix + "Lip_Open": 0.3}
    assert weights(character, {"eyeBlinkLeft": 1, "browDownRight": 0.5}) == {"Eye_Blink_L": 1, "Brow_Drop_R": 0.5}


def test_vroid_has_a_face_of_parts(load):
    parts = {
        "ALL": "Neutral Angry Fun Joy Sorrow Surprised",
        "BRW": "Angry Fun Joy Sorrow Surprised",
        "EYE": "Natural Angry Close Close_R Close_L Fun Joy Joy_R Joy_L Sorrow Surprised",
        "MTH": "Close Up Down Angry Small Large Neutral Fun Joy Sorrow Surprised A I U E O",
    }
    report = load(Gltf(*(f"Fcl_{part}_{name}" for part, names in parts.items() for name in names.split()))).report()
    assert report["visemes"]["PP"] == ["Fcl_MTH_Close"]
    assert report["shapes"]["eyeBlinkLeft"] == ["Fcl_EYE_Close_L"]
    assert report["shapes"]["browDownLeft"] == ["Fcl_BRW_Angry"]
    assert report["shapes"]["mouthSmileRight"] == ["Fcl_MTH_Fun"]


def test_letters_mean_other_shapes_in_rhubarbs_set(load):
    found = load(Gltf(*"ABCDEFGHX")).report()["visemes"]
    assert [found[viseme] for viseme in ("sil", "PP", "aa", "E", "U")] == [["X"], ["A"], ["D"], ["C"], ["F"]]


@pytest.mark.parametrize("names", ["Key_1 Key_2", "shape0 shape1", "door_open Wheel_A Wheel_B Arm_L", "blink smile"])
def test_other_names_make_no_mouth(load, names):
    assert load(Gltf(*names.split()), need_mouth=False).report()["visemes"] == {}


def test_names_may_be_on_the_primitive_or_on_the_accessors(load):
    on_primitive, on_accessors = Gltf("a", "o"), Gltf("a", "o")
    on_primitive.primitive["extras"] = on_primitive.json["meshes"][0].pop("extras")
    for target, name in zip(on_accessors.primitive["targets"], "ao", strict=True):
        on_accessors.json["accessors"][target["POSITION"]]["name"] = name
    del on_accessors.json["meshes"][0]["extras"]
    assert load(on_primitive).report()["morphs"] == load(on_accessors).report()["morphs"] == ["a", "o"]


def test_a_hubs_avatar_speaks_by_its_flap_or_by_the_morph_that_it_names(load):
    assert load(Gltf("Blink", "Eye Narrow", "MouthFlap")).report()["shapes"]["jawOpen"] == ["MouthFlap"]
    model = Gltf("Key 1", "Key 2")
    feedback = {"morph-audio-feedback": {"name": "Key 2", "minValue": 0, "maxValue": 2}}
    model.json["nodes"][model.face]["extensions"] = {"MOZ_hubs_components": feedback}
    character = load(model)
    assert list(weights(character, saying(character, "aa"))) == ["Key 2"]
    assert not weights(character, saying(character, "PP"))


QUARTERS, HALVES = ("UL", "UR", "DL", "DR"), ("L", "R")
METAHUMAN = {
    "jawOpen": (["jaw_open"], ["jawOpen"]),
    "mouthFunnel": ([f"mouth_funnel_{part}" for part in QUARTERS], [f"mouthFunnel{part}" for part in QUARTERS]),
    "mouthPucker": (
        [f"mouth_lips{move}_{part}" for move in ("Purse", "Towards") for part in QUARTERS],
        [f"mouthLips{move}{part}" for move in ("Purse", "Towards") for part in QUARTERS],
    ),
    "mouthClose": (
        [f"MlipsTogether_Jopen_{part}" for part in QUARTERS],
        [f"mouthLipsTogether{part}" for part in QUARTERS],
    ),
    "mouthRollLower": (
        [f"mouth_lowerLipRollIn_{part}" for part in HALVES],
        [f"mouthLowerLipRollIn{part}" for part in HALVES],
    ),
    "mouthPressLeft": (["mouth_lipsPress_L"], ["mouthLipsPressL"]),
    "mouthSmileLeft": (["mouth_cornerPull_left"], ["mouthCornerPullL"]),
    "mouthStretchRight": (["mouth_stretch_right"], ["mouthStretchR"]),
    "mouthUpperUpLeft": (["mouth_upperLipRaise_left"], ["mouthUpperLipRaiseL"]),
    "mouthLowerDownRight": (["mouth_lowerLipDepress_right"], ["mouthLowerLipDepressR"]),
    "eyeSquintLeft": (["eye_squintInner_L"], ["eyeSquintInnerL"]),
    "cheekSquintLeft": (["eye_cheekRaise_L"], ["eyeCheekRaiseL"]),
}
CORRECTIVES = """Mpurse_Mtowards__pucker_UL Mpurse_Mtowards_Mfunnel__oh_DR Mfunnel_Jopen_UL McornerPull_EcheekRaise_L
Mpurse_Mtowards_Jopen__puckerJawOpen_UL Mdimple_MupperLipRaise_MlowerLipDepress__ee_L McornerPull_Jopen_L
MlipsTogether_Mpress_Jopen__mouthSuck_UL mouth_sharpCornerPull_L head_turnUp_U mouth_lipsSticky_L_ph1"""


@pytest.mark.parametrize(("prefix", "kind"), [("head_lod0_mesh__", 0), ("", 0), ("CTRL_expressions_", 1)])
def test_metahuman_lips_move_in_all_four_quarters_and_correctives_stay_still(load, prefix, kind):
    expected = {shape: sorted(prefix + name for name in names[kind]) for shape, names in METAHUMAN.items()}
    correctives = [prefix + name for name in CORRECTIVES.split()]
    report = load(Gltf(*correctives, *(name for names in expected.values() for name in names))).report()
    assert report["mouth"] == "arkit"
    assert {shape: sorted(names) for shape, names in report["shapes"].items()} == expected
    assert set(correctives).isdisjoint(name for names in report["visemes"].values() for name in names)
