import shutil
from datetime import time

import pytest

import visemes
from avatar import resources
from avatar.staging import Cue, read_cues
from avatar.staging.cues.cue import TimedCue, changes, times_of
from visemes import InputError, WordSpan

WORDS = [
    WordSpan(at, at + 0.5, word)
    for at, word in enumerate(["No,", "José!", "It’s", "well-known:", "no", "agreement", "in", "2024.", "No."])
]


@pytest.fixture
def read(tmp_path):
    def from_text(text, encoding="utf-8"):
        (tmp_path / "show.csv").write_text(text, encoding)
        return read_cues(tmp_path / "show.csv")

    return from_text


def plain(cues):
    return [(cue.at, cue.action, getattr(cue.value, "name", cue.value), cue.who, cue.seconds) for cue in cues]


@pytest.mark.parametrize(
    "text",
    [
        "avatar-cues 1\nat, cue, value, who, seconds\n# Opening\n"
        '1:02.5, Shot, CLOSE\n\nJosé, motion, Point left, Ana, "1,5"',
        "Evening news;;\r\nWho;Time;Words;Action;Value;Duration (s);Notes\r\n"
        ";62,5;;shot;close;;tight\r\nAna;;José;motion;point-left;1,5;",
        "cue\tat\tshot\tmotion\twho\tseconds\n1\t0:01:02.5\tclose\n2\tNo cue here\n3\tJosé\t\tpoint-left\tAna\t1.5",
    ],
    ids=["by hand", "from a spreadsheet", "a column for each action"],
)
def test_the_forms_of_a_cue_file_mean_the_same(read, text):
    wanted = [(62.5, "shot", "close", "", None), ("José", "motion", "point-left", "Ana", 1.5)]
    assert plain(read(text)) == plain(read(text, "cp1252")) == wanted


def test_a_workbook_with_a_time_cell_and_a_motion_of_its_own(tmp_path):
    workbook = pytest.importorskip("openpyxl").Workbook()
    for row in [("At", "Cue", "Value"), (time(0, 1, 5), "motion", "moves\\greet"), (2, "title", "Ana\nEditor")]:
        workbook.active.append(row)
    workbook.save(tmp_path / "show.xlsx")
    (tmp_path / "moves").mkdir()
    shutil.copy(resources.asset("motions/nod.bvh"), tmp_path / "moves/greet.bvh")
    cues = read_cues(tmp_path / "show.xlsx")
    assert plain(cues) == [(65, "motion", "greet", "", None), (2, "title", "Ana\nEditor", "", None)]
    assert cues[1].place.endswith("show.xlsx, row 3")


def test_numbers_as_programs_and_east_asian_keyboards_write_them(read):
    cues = read("time,shot,who,seconds\n5E-01,close,1.0,1.5E+00\n１：０５,full,2.00,１．５")
    assert plain(cues) == [(0.5, "shot", "close", "1", 1.5), (65, "shot", "full", "2", 1.5)]


def test_a_motions_file_is_found_in_any_case_and_with_the_accents_of_macos(read, tmp_path):
    shutil.copy(resources.asset("motions/nod.bvh"), tmp_path / "adio\u0301s.bvh")
    [cue] = read("at,motion\n1,Adiós")
    assert cue.value.duration > 0


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("1,zoom,in", "no cue named 'zoom'; give one of emotion, gaze"),
        ("1,shot,wide", "no shot named 'wide'; give one of close"),
        ("1,gaze,", "the gaze is missing"),
        ("1,motion,jig", "no motion named 'jig'; give one of wave, .*BVH"),
        ("1,emotion,sad 3", "the intensity is 3; give 0 to 2"),
        ("10:00:00:12,shot,close", "'10:00:00:12' is not a time"),
        ("-1,shot,close", "'-1' is not a time"),
        (",shot,close", "the cue has no time"),
        ("1,title,Wind, rain", "has more cells than the header"),
        ("#REF!,shot,close", "a cell is #REF!"),
    ],
)
def test_a_mistake_names_its_line(read, row, words):
    with pytest.raises(InputError, match=rf"show\.csv, line 5: .*{words}"):
        read(f'at,cue,value\n0,title,"Two\nlines"\n\n{row}\n')


@pytest.mark.parametrize(
    ("text", "words"), [("1,shot,close", "has no header"), ("# avatar-cues 2\nat,cue,value", "version 2 .*upgrade")]
)
def test_a_file_that_is_not_understood_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def test_words_are_found_after_the_cue_before_whatever_their_spelling():
    moments = ["no", "NO", "jose", "its well known", "no", "'2024'", "No", "José", 6.5, "no", "no #2"]
    cues = [Cue(at, "shot", "close") for at in moments]
    assert list(times_of(cues, WORDS)) == [0, 0, 1, 2, 4, 7, 8, 1, 6.5, 8, 4]


@pytest.mark.parametrize(
    ("at", "words", "message"),
    [
        ("no agrement", WORDS, "never said; the nearest words are 'no agreement'"),
        ("no #4", WORDS, "give #1 to #3"),
        ("no", WORDS, "said 3 times, all before the cue above"),
        ("no", [], "add --text or --transcribe"),
    ],
)
def test_words_that_cannot_be_placed(at, words, message):
    with pytest.raises(visemes.InputError, match=f"line 2: .*{message}"):
        list(times_of([Cue(9, "shot", "full"), Cue(at, "shot", "close", place="line 2")], words))


def test_a_cue_with_seconds_gives_way_to_the_lasting_one():
    rows = [(1, "left", None), (2, "up", 1), (5, "down", 4), (6, "right", None)]
    found = changes([TimedCue(at, 0, Cue(at, "gaze", look, seconds=seconds)) for at, look, seconds in rows], "gaze")
    assert [(at, timed.cue.value) for at, timed in found] == [
        (1, "left"),
        (2, "up"),
        (3, "left"),
        (5, "down"),
        (6, "right"),
    ]


def test_the_demos_cues_follow_its_script(root):
    script = (root / "demos/interview.txt").read_text("utf-8").split()
    cues = read_cues(root / "demos/interview.csv")
    times = list(times_of(cues, [WordSpan(at, at + 1, word) for at, word in enumerate(script)]))
    assert times == sorted(times) and len(set(times)) > 4
