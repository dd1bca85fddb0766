import json
import warnings

import numpy as np
import pytest

import visemes
from visemes import InputError
from visemes.formats import read_phones

pytestmark = pytest.mark.filterwarnings("error")

# Milliseconds and viseme ids of "map".
EVENTS = [(0, 0), (50, 21), (137.5, 1), (300, 21), (400, 0)]
TICKS = [(round(ms * 10_000), id_) for ms, id_ in EVENTS]
SAVED_EVENTS = [
    json.dumps([{"audio_offset": t, "viseme_id": v} for t, v in TICKS], indent=2),
    json.dumps([{"audioOffset": t, "visemeId": v} for t, v in EVENTS]),
    json.dumps([{"privAudioOffset": t, "privVisemeId": v, "privAnimation": ""} for t, v in TICKS]),
    json.dumps([{"time": t / 1000, "viseme": "name", "id": v} for t, v in EVENTS]),
    json.dumps({"words": [{"offset": 1, "id": 2}], "visemes": [{"offset_ms": t, "viseme": v} for t, v in EVENTS]}),
    json.dumps({"mouthCues": [{"start": t / 1000, "end": 9, "value": v} for t, v in EVENTS]}),
    json.dumps(
        {
            "Metadata": [{"Type": "WordBoundary", "Data": {"Offset": 9}}]
            + [{"Type": "Viseme", "Data": {"Offset": t, "VisemeId": v}} for t, v in TICKS]
        }
    ),
    json.dumps(EVENTS),
    str([{"audio_offset": t, "viseme_id": v} for t, v in TICKS]),
    json.dumps([(v, t) for t, v in TICKS]),
    "\n".join(json.dumps({"audio_offset_ms": t, "viseme_id": v}) for t, v in EVENTS),
    "VisemeId,AudioOffset\n" + "".join(f"{v},{t}\n" for t, v in TICKS),
    "Offset (ms);Viseme ID\n" + "".join(f"{t};{v}\n".replace(".", ",") for t, v in EVENTS),
    "".join(f"{t}\t{v}\n" for t, v in EVENTS),
    "".join(f"Viseme event received: audio offset: {t}ms, viseme id: {v}.\n" for t, v in EVENTS),
    "".join(f"[12:00] (Viseme), Audio offset: {t}ms. Viseme ID: {v}\n" for t, v in EVENTS),
    "".join(f"SpeechSynthesisVisemeEventArgs(audio_offset={t}, viseme_id={v}, animation=)\n" for t, v in TICKS),
]


def symbols(timed):
    return " ".join(span.phone for span in timed.phones)


@pytest.mark.parametrize("text", SAVED_EVENTS)
def test_azure_events_are_read_however_they_were_saved(saved, text):
    spans = [(span.start, span.end, span.viseme) for span in read_phones(saved(text, "utf-16")).phones]
    assert spans == [(0.05, 0.1375, "PP"), (0.1375, 0.3, "aa"), (0.3, 0.4, "PP")]


def test_every_azure_id_has_its_mouth_shape(saved):
    timed = read_phones(saved(json.dumps([{"offset": 100 * id_, "id": id_} for id_ in range(22)])))
    shapes = " ".join(span.viseme for span in timed.phones)
    assert shapes == "aa aa O E RR I U O aa O aa E RR nn SS CH TH FF DD kk PP"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no timed phones"),
        ("Just a script.", "holds no timed phones"),
        ("[]", "holds no timed phones"),
        ('[\n{"offset": 0, "id": 1},\n{"offset"', "is not valid JSON .line 3"),
        ('[{"offset": NaN, "viseme": 1}, {"offset": 50, "viseme": 2}]', "is not valid JSON .line 1"),
        ("offset: 0ms, viseme id: 1\noffset: nanms, viseme id: 2", "event 2 has 'nan' as its time"),
        ("[[0, 0], [50, 22]]", "event 2 has viseme id 22"),
        ('[{"offset": 0, "id": 1}, {"offset": 50}]', "event 2 has no viseme id"),
        ('{"time": 0, "type": "viseme", "value": "p"}\n' * 2, "event 1 has 'p' as its viseme id"),
        ("[[100, 1], [200, 2], [50, 3]]", "event 3 goes back in time"),
        ("[[0, 1], [9000, 2]]", "fit neither"),
    ],
)
def test_bad_events_are_named(saved, text, message):
    with pytest.raises(InputError, match=f"input: .*{message}"):
        read_phones(saved(text))


@pytest.mark.parametrize(
    ("labels", "phones"),
    [
        ("sil S T AH0 D IY1 sp N Z", "s t ə d i n z"),
        ("h# y ux dx ax sh pau", "j u ɾ ə ʃ"),
        ("SIL hh_B ay_E", "h aɪ"),
        ("<p:> S T @ D i: N Z aI tS", "ʃ θ ə ð i ŋ ʒ aɪ tʃ"),
        ("cʰ iː p ɟ ʉː ej t͡ʃ ɔj ɫ̩ ˈɛ g", "k i p ɡ u eɪ tʃ ɔɪ l ɛ ɡ"),
        ("β a ɣ o ɟʝ e t̪ r ɾ", "b a ɡ o ʝ e t r ɾ"),
        ("s̻ a ts̺ u c e ts̻", "s a ts̺ u c e ts"),
    ],
)
def test_each_alphabet_is_told_by_its_labels(textgrid, labels, phones):
    assert symbols(read_phones(textgrid({"words": "word", "phones": labels}))) == phones


def test_a_tier_of_phones_is_found_under_any_name(textgrid):
    assert symbols(read_phones(textgrid({"Mary": "hello there", "tier 2": "HH AY1"}))) == "h aɪ"


def test_two_speakers_are_both_followed_with_a_warning(textgrid):
    with pytest.warns(UserWarning, match="follows 'A - phones' and 'B - phones'"):
        assert symbols(read_phones(textgrid({"A - phones": "m ~ i", "B - phones": "sil a ~"}))) == "m a i"


def test_a_tier_in_another_alphabet_is_refused(textgrid):
    with pytest.raises(InputError, match=r"tier 'phones' has 'ж' at 0\.10 s, 'ы' at 0\.20 s; label"):
        read_phones(textgrid({"phones": "a ж ы"}))


def test_the_recognizer_fills_in_for_unknown_labels(textgrid, speech):
    with pytest.warns(UserWarning, match=r"no phone is known for 'spn' at 0\.80 s, '\?\?' at 1\.10 s"):
        timed = read_phones(textgrid({"phones": "m ɑ " * 4 + "spn spn spn ?? " + "m ɑ " * 4}))
    track, heard = timed.animate(speech, sample_rate=16_000), visemes.animate(speech, sample_rate=16_000)
    phones, recognized = ([frame.phone for frame in each.frames()] for each in (track, heard))
    assert phones[81:119] == recognized[81:119] != ["sil"] * 38
    assert (phones[75], phones[125]) == ("ɑ", "m")


def test_phones_of_a_longer_recording_are_refused(textgrid, speech):
    with pytest.raises(InputError, match=r"has phones at 3\.90 s, but the recording ends at 2\.00 s"):
        read_phones(textgrid({"phones": "m a " * 20})).animate(speech, sample_rate=16_000)


def test_phones_of_a_shorter_recording_get_a_warning(textgrid, speech):
    with pytest.warns(UserWarning, match="has no phones for"):
        read_phones(textgrid({"phones": "m a"})).animate(np.tile(speech, 3), sample_rate=16_000)


def test_third_party_textgrids(grids):
    with pytest.warns(UserWarning, match=r"'PT' at 0\.52 s as p t"):
        assert symbols(read_phones(grids / "bobby_phones.TextGrid")) == "b ɑ b i ɹ ɪ p t ð ə l ɛ dʒ ɚ"
    assert symbols(read_phones(grids / "mfa_michael.TextGrid")) == "m ɑ n t ɹ i ɑ l f ɑ ɹ s t ə l aɪ n ɚ"
    assert read_phones(grids / "mary.TextGrid").phones == read_phones(grids / "mary_longfile.TextGrid").phones
    for name in ("bobby_words", "bobby_words_with_newlines"):
        with pytest.raises(InputError, match=r"no tier with phones.*avatar align"):
            read_phones(grids / f"{name}.TextGrid")


@pytest.mark.parametrize(
    ("audio", "grid", "words"), [("mary", "mary", "mary rolled the barrel"), ("bobby", "bobby_phones", "")]
)
def test_a_textgrid_shuts_the_lips_and_gives_its_words(grids, audio, grid, words):
    with warnings.catch_warnings(action="ignore"):
        track = read_phones(grids / f"{grid}.TextGrid").animate(grids / f"{audio}.wav")
    assert [span.word for span in track.words] == words.split()
    closures = [span for span in track.phones if span.viseme == "PP"]
    assert len(closures) >= 2
    for span in closures:
        assert track.curves["viseme_PP"][round(span.start * 100) : round(span.end * 100) + 1].max() > 0.8


@pytest.mark.parametrize("mark", [",", ".", "\xa0", "'"])
def test_thousands_may_be_grouped_as_a_spreadsheet_shows_them(mark, tmp_path):
    rows = "offset;viseme_id\n500_000;21\n1_500_000;2\n3_000_000;0\n"
    (tmp_path / "a.csv").write_text(rows.replace("_0", f"{mark}0").replace("_5", f"{mark}5"), "utf-8")
    assert [(span.start, span.end) for span in read_phones(tmp_path / "a.csv").phones] == [(0.05, 0.15), (0.15, 0.3)]


@pytest.mark.parametrize("layout", ["json", "log", "wire"])
def test_the_events_that_carry_blend_shapes_are_passed_over(saved, layout):
    def written(events):
        if layout == "log":
            return "\n".join(f"Viseme event received: audio offset: {ms}ms, viseme id: {id_}." for ms, id_ in events)
        if layout == "json":
            return json.dumps([{"audioOffset": ms * 10_000, "visemeId": id_, "animation": ""} for ms, id_ in events])
        data = [{"Offset": ms * 10_000, "VisemeId": id_} if ms else {"AnimationChunk": "{}"} for ms, id_ in events]
        return json.dumps([{"Type": "Viseme", "Data": each} for each in data])

    mixed = [*EVENTS[:3], (0, 0), *EVENTS[3:], (0, 0), (0, 0)]
    assert read_phones(saved(written(mixed))).phones == read_phones(saved(written(EVENTS))).phones != []
    with pytest.raises(InputError, match="goes back in time"):
        read_phones(saved(written(EVENTS * 2)))
    with pytest.raises(InputError, match=r"every event is at offset 0|holds no timed phones"):
        read_phones(saved(written([(0, 0)] * 3)))
