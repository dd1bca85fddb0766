"""Sheets of lines, and what differs from line to line of a batch."""

import csv
import json
import shutil
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from avatar.cli import main
from avatar.cli.batch.sheets import read_rows
from tests.avatar.characters.clips.reading import parsed
from tests.avatar.characters.models import Gltf
from visemes import InputError, Track

SAID = "Pleased to meet you"
TEXT = 'Sí, dijo "no"; ¿ves?\nAdiós'
TABLE = [["ID", " Audio ", "TEXT", "Lang"], ["1", "vo\\a.wav", TEXT, "es"], ["2", "1001", "", ""]]


@pytest.fixture(autouse=True)
def recordings(tmp_path, monkeypatch, speech_file):
    monkeypatch.chdir(tmp_path)
    Path("game/vo").mkdir(parents=True)
    for name in ("vo/a.wav", "vo/b.wav", "1001.wav"):
        shutil.copy(speech_file, f"game/{name}")


def rows_of(path):
    problems = []
    rows = [(row.audio, row.text, row.lang) for row in read_rows(Path(path), problems.append)]
    assert problems == []
    return rows


def run(command, sheet, *more):
    Path("game/lines.csv").write_text(sheet, "utf-8")
    return main([command, "game/lines.csv", *more])


@pytest.mark.parametrize(
    ("separator", "encoding", "above"),
    [
        (",", "utf-8", ""),
        (";", "cp1252", ""),
        (";", "utf-8-sig", "sep=;\r\n"),
        ("\t", "utf-16", ""),
        (";", "utf-8", "Act 1, final;;;\r\nAudio;;;\r\n;;;\r\n"),
    ],
)
def test_csv_is_read_as_spreadsheets_save_it(separator, encoding, above):
    with Path("a.csv").open("w", encoding=encoding, newline="") as file:
        file.write(above)
        csv.writer(file, delimiter=separator).writerows([*TABLE, [""] * 4])
    assert rows_of("a.csv") == [("vo\\a.wav", TEXT, "es"), ("1001", "", "")]


def test_every_visible_worksheet_with_a_header_is_read():
    book = openpyxl.Workbook()
    book.active.append(["Notes for the actors"])
    for name in ("Act 1", "Old"):
        sheet = book.create_sheet(name)
        for row in ([], [None, "Lines"], *([None, *row] for row in (*TABLE[:2], [2, 1001]))):
            sheet.append(row)
        sheet.merge_cells("E4:E5")
    book["Old"].sheet_state = "hidden"
    book.save("a.xlsx")
    assert rows_of("a.xlsx") == [("vo\\a.wav", TEXT, "es"), ("1001", "", "es")]
    assert [row.place for row in read_rows(Path("a.xlsx"), print)] == ["a.xlsx, Act 1, row 4", "a.xlsx, Act 1, row 5"]


def test_an_open_document_sheet_is_read():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in TABLE[::2])
    with zipfile.ZipFile("a.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<office:body><table:table table:name="A">{rows}</table:table></office:body>')
    assert rows_of("a.ods") == [("1001", "", "")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a.wav,Hello\n", 'no column headed "audio"'),
        (b"", 'no column headed "audio"'),
        (b"audio,text\n,\n", "no rows below"),
        (b'audio,text\na.wav,"Hello\nb.wav,Bye\n', "row 2: a cell opens"),
        (b"PK\x03\x04 and no more", "is damaged"),
    ],
)
def test_a_sheet_that_cannot_be_read_is_named(content, message):
    Path("a.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        rows_of("a.csv")


def test_each_row_has_its_own_text_and_emotion_and_a_bad_one_is_named(capsys):
    Path("game/1001.txt").write_text(SAID.lower())
    good = [f"vo\\a.wav,{SAID},EN-us,Happy", "1001,,English,"]
    bad = [f"gone.wav,{SAID},,", f"vo/b.wav,{SAID},xx,", f"vo/b.wav,{SAID},,sulky", "vo/b.wav,Well, then,en,sad"]
    bad += [f",{SAID},,", "vo/b.wav,#REF!,,"]
    assert run("align", "\n".join(["audio,text,lang,emotion", good[0], *bad, good[1]]), "--out-dir", "out") == 1
    errors = sorted(line for line in capsys.readouterr().err.splitlines() if "error" in line)
    causes = ("gone.wav", "'xx'", "'sulky'", "more cells", "no recording", "#REF!")
    for number, (error, cause) in enumerate(zip(errors, causes, strict=True), 3):
        assert f"lines.csv, row {number}: " in error and cause in error
    happy, plain = Track.load("out/a.json"), Track.load("out/1001.json")
    assert [" ".join(word.word for word in it.words) for it in (happy, plain)] == [SAID, SAID.lower()]
    assert happy.style["happy"] == 1 and happy.curves["mouthSmileLeft"].mean() > plain.curves["mouthSmileLeft"].mean()
    assert len(list(Path("out").iterdir())) == 2


def test_only_a_changed_row_is_done_again_and_equal_stems_keep_their_folders(capsys):
    Path("game/fr").mkdir()
    shutil.copy("game/vo/a.wav", "game/fr/a.wav")
    sheet = "audio,emotion\nvo/a.wav,sad\nfr/a.wav,sad\nvo/b.wav,"
    assert run("animate", sheet, "--out-dir", "out") == 0
    assert run("animate", sheet + "angry", "--out-dir", "out") == 0
    assert "2 of 3 results were up to date" in capsys.readouterr().err
    assert Track.load("out/b.json").style["angry"] == Track.load("out/fr/a.json").style["sad"] == 1


def test_a_row_may_have_an_intensity_or_a_style_of_the_speaker_in_any_case():
    styles = {name: {"face": {"happy": 0.25}, "weights": [0.5] * 64} for name in ("Wry", "take 2")}
    profile = {"format": "visemes-profile", "version": 1, "recognizer": "0123", "neutral": [0] * 64, "styles": styles}
    Path("ana.json").write_text(json.dumps(profile))
    sheet = "audio,emotion\nvo/a.wav,Wry\nvo/b.wav,Sad 60%\n1001,Take 2"
    assert run("animate", sheet, "--speaker", "ana.json", "--out-dir", "out") == 0
    shown = [Track.load(f"out/{it}.json").style[name] for it, name in (("a", "Wry"), ("b", "sad"), (1001, "take 2"))]
    assert shown == pytest.approx([1, 0.6, 1])


def test_each_row_has_its_own_character(capsys):
    Path("game/characters").mkdir()
    Path("game/characters/alice.glb").write_bytes(Gltf("aa").glb())
    sheet = "audio,character\nvo/a.wav,Alice\nvo/b.wav,Guard\n1001,gone.vrm\n"
    assert run("animate", sheet, "--out-dir", "tracks") == 0
    assert run("animate", sheet, "--out-dir", "out", "--format", "glb-clip", "--workers", "2") == 1
    warning, error = capsys.readouterr().err.splitlines()
    assert "Guard gets the built-in character" in warning and "row 4: gone.vrm" in error
    names = [{node.get("name") for node in parsed(Path(f"out/{it}.glb").read_bytes())[0]["nodes"]} for it in "ab"]
    assert "aa" in names[0] and "jawOpen" in names[1] - names[0]
    assert run("animate", sheet, "-o", "all.glb") == 1
    assert "holds one character" in capsys.readouterr().err


def test_a_row_may_name_the_built_in_character():
    Path("hero.glb").write_bytes(Gltf("aa").glb())
    options = "--format", "unity-anim", "--character", "hero.glb", "--out-dir", "out"
    assert run("animate", "audio,character\nvo/a.wav,built-in\nvo/b.wav,\n", *options) == 0
    assert ["blendShape.jawOpen" in Path(f"out/{it}.anim").read_text() for it in "ab"] == [True, False]


def test_each_line_of_a_batch_has_a_seed_from_its_name():
    def sways(*arguments):
        shutil.rmtree("out", ignore_errors=True)
        assert main(["animate", *arguments, "--out-dir", "out"]) == 0
        return [Track.load(path).curves["headYaw"] for path in sorted(Path("out").iterdir())]

    first, second = sways("game/vo")
    assert not np.allclose(first, second, atol=1e-3)
    assert np.array_equal(sways("game/vo/b.wav")[0], second)
    assert np.array_equal(*sways("game/vo", "--seed", "0"))
    assert np.array_equal(*sways("game/vo", "--delay", "40"))
