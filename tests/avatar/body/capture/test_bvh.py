import random
import re

import numpy as np
import pytest

from avatar.body import Body, Motion
from avatar.body.capture.bvh import MOST_DEPTH, MOST_JOINTS
from tests.avatar.body.captures import SMALL, write_bvh
from tests.avatar.body.figures import BODY, degrees_apart
from tests.mutations import rounds
from visemes import Frame, InputError


def parse(text):
    return Motion.parse(text if isinstance(text, bytes) else text.encode(), "take 1.bvh")


def test_a_motion_has_its_name_length_and_angles():
    motion = parse(SMALL)
    assert (motion.name, motion.duration) == ("take 1", 1.0)
    head = [degrees_apart(motion.pose(time).rotations[5], [0, 0, 0, 1]) for time in (-1, 0.25, 1, 9)]
    assert head == pytest.approx([0, 5, 20, 20], abs=0.05)


SPELLINGS = {
    "crlf": SMALL.replace("\n", "\r\n"),
    "cr": SMALL.replace("\n", "\r"),
    "bom": SMALL.encode("utf-8-sig"),
    "utf-16": SMALL.encode("utf-16"),
    "utf-16 without a mark": SMALL.encode("utf-16-le"),
    "cp1252": SMALL.replace("ROOT ", "ROOT José:").encode("cp1252"),
    "tabs and blank lines": "\n\n" + SMALL.replace(" ", "\t").replace("\n", " \n\n"),
    "no last newline": SMALL.rstrip(),
    "lower case": SMALL.lower(),
    "braces on the joint's line": re.sub(r"\s+{", "{", SMALL),
    "names with spaces": SMALL.replace("JOINT ", "JOINT Bip01 "),
    "tight colons": SMALL.replace(": ", ":"),
    "decimal commas": SMALL.replace(".", ","),
    "exponents": SMALL.replace(" 20 ", " +2.0E+001 ").replace("0.5\n", ".5\n"),
    "a frame more than is stated": SMALL.replace("Frames: 3", "Frames: 2"),
    "a prop as a second root": SMALL.replace("MOTION", "ROOT Ball { OFFSET 0 0 0 CHANNELS 0 }\nMOTION"),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_files_as_people_bring_them_read_the_same(text):
    motion, clean = parse(text), parse(SMALL)
    assert motion.frame_time == clean.frame_time
    assert np.array_equal(motion.rotations, clean.rotations)


@pytest.mark.parametrize(
    ("line", "written", "cause"),
    [
        (1, "<html>", "not BVH"),
        (3, "OFFSET 0 0 0", "expected {"),
        (5, "CHANNELS 60 Xposition", "60 channels"),
        (8, "OFFSET 0 five 0", "'five'"),
        (9, "CHANNELS 3 Zrotation Wrotation Yrotation", "'Wrotation'"),
        (9, "OFFSET 0 0 0", "'OFFSET'"),
        (10, "BONE Head", "'BONE'"),
        (21, "}", "expected ROOT or MOTION"),
        (22, "Frames: 0", "0 frames"),
        (22, "Frames: -3", "-3 frames"),
        (22, "Frames: 2.5", "2.5 frames"),
        (22, "Frames: 900000000", "300000 are allowed"),
        (23, "Frame Time: 0", "frame time"),
        (23, "Frame Time: 9000", "over 1200 s"),
        (25, "0 9.5 0", "3 numbers, but the joints have 12"),
        (25, "0 " * 13, "13 numbers"),
        (25, "0 " * 11 + "x", "'x'"),
        (25, "0 " * 11 + "nan", "'nan'"),
        (25, "0 " * 11 + "1e300", "'1e300'"),
        pytest.param(25, "0 " * 300_000, "characters", id="long line"),
    ],
)
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_broken_file_names_its_line(line, written, cause, end):
    lines = SMALL.splitlines()
    lines[line - 1] = written
    with pytest.raises(InputError, match=rf"^take 1\.bvh: line {line}: .*{re.escape(cause)}.*; "):
        parse(end.join(lines))


def test_a_file_that_is_cut_short_names_its_last_line():
    for kept in range(26):
        with pytest.raises(InputError, match=f"line {max(kept, 1)}: the file ends"):
            parse("\n".join(SMALL.splitlines()[:kept]))


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="levels"):
        parse("HIERARCHY\nROOT a {\n" + "JOINT b {\n" * MOST_DEPTH)
    with pytest.raises(InputError, match=f"over {MOST_JOINTS} joints"):
        parse("HIERARCHY\nROOT a {\n" + "JOINT b { OFFSET 0 0 0 }\n" * MOST_JOINTS)
    with pytest.raises(InputError, match="over 2401 frames"):
        parse(SMALL + ("0 " * 12 + "\n") * 2400)
    monkeypatch.setattr(Motion, "MOST_BYTES", 100)
    with pytest.raises(InputError, match="export a shorter part"):
        parse(SMALL)


def test_what_is_no_motion_of_a_human_is_refused(tmp_path):
    with pytest.raises(InputError, match="not named as a human's"):
        parse(SMALL.replace("Neck", "Bone").replace("Head", "Bone.001"))
    with pytest.raises(InputError, match="not text"):
        parse(b"Kaydara FBX Binary  \0\x1a\0\xe8\x1c")
    with pytest.raises(InputError, match=r"wav: cannot be read .* wave, point-left"):
        Motion.load(tmp_path / "wav")


@pytest.mark.filterwarnings("error")
def test_damaged_files_play_or_are_refused_in_one_line():
    fingers = [bone for bone in BODY if bone.endswith(("Metacarpal", "Proximal", "Intermediate", "Distal"))]
    wave = Motion.load("wave")
    whole = write_bvh([wave.pose(time) for time in (0, 0.5, 1)], without=fingers)
    strays = ["{", "}", "\n", "0", "-0", "1e9", "-1e9", "1e-200", "inf", "", "JOINT", "End", "Xscale", "head", "é", ":"]
    dice, played = random.Random(1), 0
    for _ in rounds(300):
        words = re.split(r"(\s+)", dice.choice([SMALL, whole]))
        for _ in range(dice.choice([1, 1, 2, 5])):
            words[dice.randrange(0, len(words), 2)] = dice.choice([*strays, *dice.choices(words, k=10)])
        text = "".join(words)
        if dice.random() < 0.3:
            text = re.sub("OFFSET.*", lambda line: dice.choice([line[0], "OFFSET 0 0 0", "OFFSET 1e-200 0 0"]), text)
        try:
            motion = parse(text)
        except InputError as error:
            assert str(error).startswith("take 1.bvh: ") and "\n" not in str(error)
            continue
        body = Body()
        body.play(motion)
        body.hear(Frame.rest(0))
        assert np.allclose(np.linalg.norm([*motion.rotations, body.pose().rotations], axis=-1), 1, atol=1e-4)
        assert np.isfinite([*motion.offsets, body.pose().offset]).all()
        played += 1
    assert played > 30
