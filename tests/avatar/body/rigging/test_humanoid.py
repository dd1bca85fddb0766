import pytest

from avatar.body.rigging.humanoid import find_humanoid

TRUNK = ["hips", "spine", "chest", "neck", "head"]
LEG = ["UpperLeg", "LowerLeg", "Foot", "Toes"]
ARM = ["Shoulder", "UpperArm", "LowerArm", "Hand", "IndexProximal"]
# The names of TRUNK, LEG and ARM. Those in brackets are helpers, and {0} to {2} spell the side.
TOOLS = {
    "Mixamo": (
        "mixamorig:Hips mixamorig:Spine mixamorig:Spine1 mixamorig:Neck mixamorig:Head (mixamorig:HeadTop_End)",
        "mixamorig:{0}UpLeg mixamorig:{0}Leg mixamorig:{0}Foot mixamorig:{0}ToeBase",
        "mixamorig:{0}Shoulder mixamorig:{0}Arm mixamorig:{0}ForeArm mixamorig:{0}Hand mixamorig:{0}HandIndex1",
    ),
    "CMU": (
        "Hips LowerBack Spine Neck (Neck1) Head",
        "({1}HipJoint) {0}UpLeg {0}Leg {0}Foot {0}ToeBase",
        "{0}Shoulder {0}Arm {0}ForeArm {0}Hand ({0}FingerBase) {0}HandIndex1",
    ),
    "Biovision": (
        "Hips Chest Chest2 Neck Head",
        "{0}Hip {0}Knee {0}Ankle {0}Toe",
        "{0}Collar {0}Shoulder {0}Elbow {0}Wrist {0}Index1",
    ),
    "Daz": (
        "hip abdomen chest neck head",
        "({2}Buttock) {2}Thigh {2}Shin {2}Foot {2}Toe",
        "{2}Collar {2}Shldr {2}ForeArm {2}Hand {2}Index1",
    ),
    "Unreal": (
        "(root) pelvis spine_01 spine_02 neck_01 head",
        "thigh_{2} calf_{2} foot_{2} ball_{2}",
        "clavicle_{2} upperarm_{2} lowerarm_{2} hand_{2} (index_metacarpal_{2}) index_01_{2}",
    ),
    "Rigify": (
        "spine spine.001 spine.002 spine.004 (spine.005) spine.006",
        "thigh.{1} shin.{1} foot.{1} toe.{1}",
        "shoulder.{1} upper_arm.{1} forearm.{1} hand.{1} (palm.01.{1}) f_index.01.{1}",
    ),
    "VRoid": (
        "(Root) J_Bip_C_Hips J_Bip_C_Spine J_Bip_C_Chest J_Bip_C_Neck J_Bip_C_Head",
        "J_Bip_{1}_UpperLeg J_Bip_{1}_LowerLeg J_Bip_{1}_Foot J_Bip_{1}_ToeBase",
        "J_Bip_{1}_Shoulder J_Bip_{1}_UpperArm J_Bip_{1}_LowerArm J_Bip_{1}_Hand J_Bip_{1}_Index1",
    ),
    "MakeHuman": (
        "Root Spine1 Spine2 Neck Head",
        "(__UpLeg_{1}) UpLeg_{1} LoLeg_{1} Foot_{1} Toe_{1}",
        "(__Clavicle_{1}) Clavicle_{1} UpArm_{1} LoArm_{1} Hand_{1} Index1_{1}",
    ),
    "SMPL": (
        "pelvis spine1 spine2 neck head",
        "{0}_hip {0}_knee {0}_ankle {0}_foot",
        "{0}_collar {0}_shoulder {0}_elbow {0}_wrist {0}_index1",
    ),
    "3ds Max": (
        "(Bip01) Bip01_Pelvis Bip01_Spine Bip01_Spine1 Bip01_Neck Bip01_Head",
        "Bip01_{1}_Thigh Bip01_{1}_Calf Bip01_{1}_Foot Bip01_{1}_Toe0",
        "Bip01_{1}_Clavicle Bip01_{1}_UpperArm Bip01_{1}_Forearm Bip01_{1}_Hand Bip01_{1}_Index",
    ),
}


@pytest.mark.parametrize("tool", TOOLS)
def test_each_tools_names_are_known(tool):
    names, parents, expected = [], [], {}

    def chain(text, bones, parent):
        bones = iter(bones)
        for name in text.split():
            if not name.startswith("("):
                expected[next(bones)] = len(names)
            parents.append(parent)
            parent = len(names)
            names.append(name.strip("()"))

    trunk, leg, arm = TOOLS[tool]
    chain(trunk, TRUNK, None)
    for side, spellings in (("left", ("Left", "L", "l")), ("right", ("Right", "R", "r"))):
        chain(leg.format(*spellings), [side + part for part in LEG], expected["hips"])
        chain(arm.format(*spellings), [side + part for part in ARM], expected["chest"])
    assert find_humanoid(names, parents) == expected


def test_japanese_names_and_twist_bones():
    found = find_humanoid(["左肩", "左腕", "左腕捩", "左ひじ", "左手首"], [None, 0, 1, 2, 3])
    assert found == {"leftShoulder": 0, "leftUpperArm": 1, "leftLowerArm": 3, "leftHand": 4}


def test_a_mesh_called_head_is_not_the_bone():
    assert find_humanoid(["Head", "Neck", "Head", "Jaw"], [-1, -1, 1, 2]) == {"neck": 1, "head": 2, "jaw": 3}


def test_nothing_is_found_among_other_things_or_in_a_loop():
    assert find_humanoid(["Cube", "", "Head", "Neck"], [None, 0, 3, 2]) == {}
