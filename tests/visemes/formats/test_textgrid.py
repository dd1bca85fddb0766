import parselmouth
import pytest
from parselmouth.praat import call
from praatio.textgrid import openTextgrid

import visemes
from visemes import InputError, PhoneSpan, Viseme
from visemes.formats import read_phones, to_textgrid
from visemes.formats.textgrid.reader import parse_textgrid
from visemes.util.storage.text_files import read_text

WORDS = [
    (0.00001, 0.3, '"¿Año?"'),
    (0.3, 0.3, "—"),
    (0.29, 0.6, "a!b[1]=2"),
    (0.7, 0.7, "skipped"),
    (0.8, 1.2, "<end>"),
]
PHONES = [
    PhoneSpan(0, 0.1, "sil", Viseme.SIL),
    PhoneSpan(0.1, 0.2, "m", Viseme.PP),
    PhoneSpan(0.2, 0.3, "b", Viseme.PP),
    PhoneSpan(0.3, 0.5, "ts̺", Viseme.SS),
    PhoneSpan(0.5, 0.6, "c", Viseme.DD),
]
EXPECTED = {
    "words": [(0.00001, 0.3, '"¿Año?" —'), (0.3, 0.6, "a!b[1]=2"), (0.8, 1, "<end>")],
    "phones": [(0.1, 0.2, "m"), (0.2, 0.3, "b"), (0.3, 0.5, "ts̺"), (0.5, 0.6, "c")],
    "visemes": [(0.1, 0.3, "PP"), (0.3, 0.5, "SS"), (0.5, 0.6, "DD")],
}


def by_praatio(path):
    tiers = openTextgrid(str(path), includeEmptyIntervals=False, reportingMode="error").tiers
    return {tier.name: [tuple(entry) for entry in tier.entries] for tier in tiers if tier.tierType == "IntervalTier"}


def by_praat(path):
    grid = parselmouth.read(str(path))
    asked = "Get start time of interval", "Get end time of interval", "Get label of interval"
    tiers = {}
    for tier in range(1, call(grid, "Get number of tiers") + 1):
        count = call(grid, "Get number of intervals", tier)
        intervals = [tuple(call(grid, question, tier, index + 1) for question in asked) for index in range(count)]
        tiers[call(grid, "Get tier name", tier)] = [interval for interval in intervals if interval[2]]
    return tiers


def by_us(path):
    return {tier.name: tier.intervals for tier in parse_textgrid(read_text(path), name="input")}


@pytest.fixture
def ours(track_of, saved):
    return saved(to_textgrid(track_of(WORDS, 1.0, PHONES)))


@pytest.mark.parametrize("read", [by_praatio, by_praat, by_us])
def test_our_textgrids_are_read(ours, read):
    assert read(ours) == EXPECTED


@pytest.mark.parametrize("read", [by_praatio, by_praat, by_us])
def test_an_empty_track_has_empty_tiers(track_of, saved, read):
    assert read(saved(to_textgrid(track_of([], 0.0)))) == {"words": [], "phones": [], "visemes": []}


@pytest.mark.parametrize("form", ["text file", "short text file", "chronological text file"])
def test_every_text_form_that_praat_saves_is_read(ours, form):
    grid = parselmouth.read(str(ours))
    call(grid, "Insert point tier", 2, "tones")
    call(grid, "Insert point", 2, 0.4, "H*")
    call(grid, f"Save as {form}", str(ours))
    assert by_us(ours) == EXPECTED


def test_a_binary_textgrid_gets_its_fix(ours):
    call(parselmouth.read(str(ours)), "Save as binary file", str(ours))
    with pytest.raises(InputError, match="Save as text file"):
        read_phones(ours)


def test_third_party_textgrids_are_read_as_praatio_reads_them(grids):
    paths = list(grids.glob("*.TextGrid"))
    assert len(paths) == 6
    for path in paths:
        assert by_us(path) == by_praatio(path)


def test_recognized_phones_come_back_from_their_textgrid(speech, saved):
    track = visemes.animate(speech, sample_rate=16_000)
    again = read_phones(saved(to_textgrid(track))).animate(speech, sample_rate=16_000)
    assert [(span.start, span.phone) for span in again.phones] == [(span.start, span.phone) for span in track.phones]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: text.index("intervals [2]")], "line 18: the file is cut short"),
        (lambda text: text.replace("xmax = 0.3 ", "xmax = 0.3x ", 1), "line 21: '0.3x' is not a number"),
        (lambda text: text.replace("xmax = 0.6 ", "xmax = 0.2 ", 1), "line 25: this interval ends before it starts"),
        (lambda text: text.replace("size = 3 ", "size = 2 ", 1), "more follows"),
        (lambda text: text.replace('"TextGrid"', '"Pitch 1"'), "is a Praat 'Pitch 1' file"),
    ],
)
def test_a_broken_textgrid_names_its_line(ours, saved, damage, message):
    with pytest.raises(InputError, match=message):
        by_us(saved(damage(read_text(ours))))
