import itertools
import json
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import visemes
from avatar.exports import to_rhubarb
from visemes.phonetics.phones import PHONES

VISEME_OF = {phone.symbol: phone.viseme for phone in PHONES}


def track_of(phones):
    """From pairs of a phone and its hundredths of a second, or a text of them."""
    if isinstance(phones, str):
        phones = [(phone, int(ticks)) for phone, ticks in map(str.split, phones.split(","))]
    edges = np.cumsum([0, *(ticks for _, ticks in phones)]) / 100
    spans = [visemes.PhoneSpan(*edges[at : at + 2], phone, VISEME_OF[phone]) for at, (phone, _) in enumerate(phones)]
    return visemes.Track(duration=float(edges[-1]), phones=spans, curves={}, pitch=np.zeros(0), energy=np.zeros(0))


def cues_of(phones, **options):
    return json.loads(to_rhubarb(track_of(phones), "json", **options))["mouthCues"]


def shapes(phones, **options):
    return "".join(cue["value"] for cue in cues_of(phones, **options))


@pytest.mark.parametrize(
    ("phones", "expected"),
    [
        ("m 8, ɑ 20, m 8, ɑ 9, m 8", "ADCADA"),
        ("b 3, ɛ 9, b 3, i 15", "ACAB"),
        ("f 10, u 20, d 6", "GF"),
        ("k 6, u 9, l 4, u 9", "F"),
        ("l 15, ɔ 20", "HE"),
        ("s 10, ɪ 2, t 5, i 9", "B"),
        ("ʃ 10, i 8, s 10, i 14, z 8, ɪ 5, t 8", "BCB"),
        ("n 8, aʊ 30, w 10", "BDEF"),
        ("ɛ 15, sil 8, ɛ 15, sil 60, ɛ 15", "CXC"),
    ],
)
def test_shapes_follow_the_sounds(phones, expected):
    assert shapes(f"sil 30, {phones}, sil 30") == f"X{expected}X"


@pytest.mark.parametrize(("extended", "expected"), [("GHX", "XGHX"), ("", "ACA"), ("x", "XACX"), ("HG", "AGHA")])
def test_shapes_that_are_not_drawn_have_stand_ins(extended, expected):
    phones = "sil 30, f 10, l 20, sil 30"
    assert shapes(phones, extended_shapes=extended) == expected
    assert to_rhubarb(track_of(phones), extended_shapes=extended).endswith(f"0.90\t{expected[-1]}\n")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from(list(VISEME_OF)), st.integers(1, 40)), max_size=30))
def test_any_speech_gives_cues_that_are_held_and_keep_their_closures(phones):
    phones = [("sil", 20), *phones, ("sil", 20)]
    track, cues = track_of(phones), cues_of(phones)
    assert (cues[0]["start"], cues[-1]["end"]) == (0, track.duration)
    assert all(a["end"] == b["start"] and a["value"] != b["value"] for a, b in itertools.pairwise(cues))
    assert min(cue["end"] - cue["start"] for cue in cues) > 0.049
    closures = [span for span in track.phones if span.viseme in ("PP", "FF")]
    for span in closures:
        # Closures of both kinds that crowd one another cannot all be held.
        if not any(other.viseme != span.viseme and abs(other.start - span.start) < 0.07 for other in closures):
            during = {cue["value"] for cue in cues if cue["start"] < span.end and cue["end"] > span.start - 0.02}
            assert {"PP": "A", "FF": "G"}[span.viseme] in during


def test_the_four_layouts_hold_the_same_cues(tmp_path):
    track, source = track_of("sil 31, m 10, ɛ 17, sil 42"), tmp_path / 'R&D <é> "1".wav'
    assert to_rhubarb(track) == "0.00\tX\n0.29\tA\n0.39\tC\n0.56\tX\n1.00\tX\n"
    assert to_rhubarb(track, "dat") == "MohoSwitch1\n1 X\n7 A\n10 C\n14 X\n25 X\n"
    in_words = to_rhubarb(track, "dat", frame_rate=100, preston_blair=True)
    assert in_words == "MohoSwitch1\n1 rest\n30 MBP\n40 E\n57 rest\n101 rest\n"

    cues = [(0, 0.29, "X"), (0.29, 0.39, "A"), (0.39, 0.56, "C"), (0.56, 1, "X")]
    assert json.loads(to_rhubarb(track, "json", sound_file=source)) == {
        "metadata": {"soundFile": str(source), "duration": 1},
        "mouthCues": [{"start": start, "end": end, "value": value} for start, end, value in cues],
    }
    root = ElementTree.fromstring(to_rhubarb(track, "xml", sound_file=source).encode())
    assert (root.tag, [item.text for item in root.find("metadata")]) == ("rhubarbResult", [str(source), "1.00"])
    assert [(float(cue.get("start")), float(cue.get("end")), cue.text) for cue in root.find("mouthCues")] == cues


def test_a_name_that_is_no_text_still_gives_xml():
    text = to_rhubarb(track_of("sil 10"), "xml", sound_file="caf\udce9\x07.wav")
    assert ElementTree.fromstring(text.encode()).findtext("metadata/soundFile").endswith("caf\ufffd\ufffd.wav")


def test_an_empty_recording_has_one_cue_at_rest():
    assert cues_of([]) == [{"start": 0, "end": 0, "value": "X"}]
    assert to_rhubarb(track_of([]), "dat") == "MohoSwitch1\n1 X\n2 X\n"


@pytest.mark.parametrize("options", [{"layout": "csv"}, {"frame_rate": 12}, {"extended_shapes": "GZ"}])
def test_a_wrong_option_is_refused(options):
    with pytest.raises(visemes.InputError, match="; give"):
        to_rhubarb(track_of("sil 10"), **options)
