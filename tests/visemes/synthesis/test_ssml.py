"""SSML and speed, heard in the embedded voice."""

import numpy as np
import pytest

import visemes
from visemes.synthesis.engines.embedded import EmbeddedVoice


def say(body, **options):
    return visemes.say(f"<speak>{body}</speak>", **options)


def phones(speech):
    return " ".join(span.phone for span in speech.track.phones if span.phone != "sil")


def words(speech):
    return [span.word for span in speech.track.words]


def word(speech, text):
    return next(span for span in speech.track.words if span.word.strip(".,") == text)


def sound(speech, start, end):
    return speech.samples[round(start * speech.sample_rate) : round(end * speech.sample_rate)]


def measured(speech, text):
    """A word's seconds, semitones and decibels."""
    span = word(speech, text)
    pitch = speech.track.pitch[round(100 * span.start) : round(100 * span.end)]
    power = np.square(sound(speech, span.start, span.end)).mean()
    return np.array([span.end - span.start, 12 * np.log2(np.median(pitch[pitch > 0])), 10 * np.log10(power)])


@pytest.mark.parametrize("speed", [0.25, 0.7, 1.3, 2, 3])
def test_speed_scales_the_length_and_keeps_the_pitch(speed):
    text = "Many more lemons were in the morning mail"
    usual, changed = (visemes.say(text, speed=it).track for it in (1, speed))
    lengths = [track.words[-1].end - track.words[0].start for track in (usual, changed)]
    assert lengths[0] / lengths[1] == pytest.approx(speed, rel=0.12)
    assert np.median(changed.pitch[changed.pitch > 0]) == pytest.approx(np.median(usual.pitch[usual.pitch > 0]), 0.06)


@pytest.mark.parametrize("kind", ["neural", "kokoro"])
def test_a_neural_voice_follows_the_speed(request, kind):
    tracks = [visemes.say("Bob makes my maps.", voice=request.getfixturevalue(kind), speed=it).track for it in (1, 1.3)]
    usual, fast = (track.words[-1].end - track.words[0].start for track in tracks)
    assert usual / fast == pytest.approx(1.3, rel=0.1)


@pytest.mark.parametrize("speed", [0, -1, 5, float("nan"), "fast", None])
def test_a_wrong_speed_is_refused(speed):
    with pytest.raises(visemes.InputError, match="speed is"):
        visemes.say("Hello", speed=speed)


@pytest.mark.parametrize(
    "text",
    [
        "<speak>Hello there.</speak>",
        '\ufeff\n  <?xml version="1.0" encoding="UTF-16"?>\r\n<!-- a -->\r\n<speak>\r\n Hello\r\n there.\r\n</speak>\n',
        '<speak version="1.0" xmlns="http://www.w3.org/2001/10/synthesis" xml:lang="en-US">Hello there.</speak>',
        '<!DOCTYPE speak PUBLIC "-//W3C//DTD SYNTHESIS 1.0//EN" "synthesis.dtd"><speak>Hello there.</speak>',
        '<ssml:speak xmlns:ssml="urn:x"><ssml:s>Hello <![CDATA[there]]>&#46;</ssml:s></ssml:speak>',
        '<speak><prosody rate="0%" pitch="0%">Hel<w>lo</w> there\n</prosody>\n.<metadata>Unsaid</metadata></speak>',
    ],
)
def test_the_usual_ways_to_write_a_document(text):
    speech = visemes.say(text)
    assert (words(speech), speech.warnings) == (["Hello", "there."], ())
    assert speech.track.duration == pytest.approx(visemes.say("Hello there.").track.duration, abs=0.03)


@pytest.mark.parametrize("text", ["If x < 3 & y > 2, go", "<speaker> R&D", "Say <speak> to start", "<3 you"])
def test_other_text_is_plain(text):
    assert visemes.Ssml.parse(text) is None
    assert visemes.say(text).track.words


@pytest.mark.parametrize(
    ("body", "seconds"),
    [
        ('One <break time="800ms"/> two', 0.8),
        ('One,<break time="0.1s"/>two', 0.1),
        ('One. <break time="2s"/> two', 2),
        ('One<break time="2s"/><break time="3s"/>. two', 5),
        ('One <break strength="x-strong"/> two', 1.25),
        ('One, <break strength="none"/> two', 0),
        ("<p>One</p><p>two</p>", 0.85),
        ("<s>One</s><s>two</s>", 0.51),
    ],
)
def test_a_pause_is_as_long_as_asked_and_silent(body, seconds):
    speech = say(body)
    start, end = word(speech, "One").end, word(speech, "two").start
    assert end - start == pytest.approx(seconds, abs=0.01)
    assert np.abs(sound(speech, start + 0.06, end)).max(initial=0) < 0.02


def test_breaks_at_the_edges_are_kept():
    track = say('<break time="1s"/>Now<break time="2s"/>').track
    assert track.words[0].start == pytest.approx(1, abs=0.01)
    assert 2 <= track.duration - track.words[0].end < 2.3


def test_tags_do_not_cut_a_sentence(monkeypatch):
    calls, speak = [], EmbeddedVoice._speak
    monkeypatch.setattr(EmbeddedVoice, "_speak", lambda *given: calls.append(given[1]) or speak(*given))
    say('We <emphasis>will</emphasis> <mark name="a"/> go <prosody rate="slow">on</prosody> <emotion name="sad"/>now.')
    assert [[said.pause for said in call] for call in calls] == [["", "", "", "", "."]]


@pytest.mark.parametrize(
    ("tag", "stretch", "semitones", "decibels"),
    [
        ('prosody rate="50%"', 2, 0, 0),
        ('prosody rate="+25%"', 0.8, 0, 0),
        ('prosody pitch="+4st"', 1, 4, 0),
        ('prosody pitch="-20%"', 1, -3.9, 0),
        ('prosody volume="-9dB"', 1, 0, -9),
        ('prosody volume="loud"', 1, 0, 4),
        ('emphasis level="strong"', 1.35, 5, 4),
        ('emphasis level="reduced"', 0.86, -2.5, -2),
    ],
)
def test_prosody_changes_its_own_words_alone(tag, stretch, semitones, decibels):
    sentence = "A lemon and {} yellow melon"
    plain, marked = say(sentence.format("nine")), say(sentence.format(f"<{tag}>nine</{tag.split()[0]}>"))
    (before, after), others = (measured(it, "nine") for it in (plain, marked)), measured(marked, "lemon")
    assert after[0] / before[0] == pytest.approx(stretch, rel=0.07)
    assert after[1] - before[1] == pytest.approx(semitones, abs=0.7)
    assert after[2] - before[2] == pytest.approx(decibels, abs=2)
    assert others[:2] == pytest.approx(measured(plain, "lemon")[:2], rel=0.01, abs=0.02)
    assert np.abs(marked.samples).max() < 1


@pytest.mark.parametrize(
    ("body", "written", "said"),
    [
        ('<sub alias="World Health">WHO</sub>\'s plan', "WHO's plan", "World Health's plan"),
        ('<sub alias="General">Gral.</sub> Lee', "Gral. Lee", "General Lee"),
        ('<say-as interpret-as="cardinal">1984</say-as>', "1984", "one thousand nine hundred eighty four"),
        ('<say-as interpret-as="ordinal">21</say-as> day', "21 day", "twenty first day"),
        ('<say-as interpret-as="digits">120</say-as>', "120", "one two zero"),
        ('<say-as interpret-as="telephone">5 412</say-as>', "5 412", "five, four one two"),
        ('<say-as interpret-as="characters">cub2</say-as>', "cub2", "see you bee two"),
        ('<say-as interpret-as="date" format="dmy">3/4/2020</say-as>', "3/4/2020", "April third twenty twenty"),
        ('<say-as interpret-as="date" format="yyyymmdd">19600910</say-as>', "19600910", "September tenth 1960"),
        ('<say-as interpret-as="date" format="md">10-12</say-as>', "10-12", "October twelfth"),
        ('<say-as interpret-as="currency">$5</say-as>', "$5", "five dollars"),
        ('"<phoneme alphabet="ipa" ph="ˈkæt">dog</phoneme>\'s"', '"dog\'s"', "cat's"),
        ('<phoneme alphabet="x-sampa" ph=\'"TIN\'>dog</phoneme>', "dog", "thing"),
        ('<phoneme alphabet="sapi" ph="h eh 1 - v ax n">dog</phoneme>', "dog", "heaven"),
        ('<phoneme alphabet="cmu-arpabet" ph="K AE1 T">dog</phoneme>', "dog", "cat"),
        ('<phoneme ph="bɪɡ kæt">small dog</phoneme>', "small dog", "big cat"),
        ('<phoneme ph="ˈlɪt̬ᵊl">dog</phoneme>', "dog", "little"),
        ('<phoneme ph="ˈkæt">dog</phoneme>s', "dogs", "cats"),
        ('<say-as interpret-as="characters">CD</say-as>s', "CDs", "see dee's"),
        ("R&amp;D", "R&D", "R&D"),
    ],
)
def test_the_words_stay_as_written_while_something_else_is_said(body, written, said):
    speech, plain = say(body), visemes.say(said)
    assert (words(speech), phones(speech), speech.warnings) == (written.split(), phones(plain), ())
    assert all(span.end > span.start for span in speech.track.words)
    assert speech.track.duration == pytest.approx(plain.track.duration, abs=0.2)


@pytest.mark.parametrize("tag", ['sub alias="Manhattan"', 'sub alias="the city"', 'phoneme ph="nuˈjɔɹkˈsɪti"'])
def test_the_captions_keep_a_text_that_has_more_words_than_are_said(tag):
    track = say(f"In <{tag}>New York City</{tag.split()[0]}>. Now.").track
    shown = " ".join(line for caption in visemes.formats.captions(track, reading_speed=60) for line in caption.lines)
    assert shown == "In New York City. Now."


def test_the_document_gives_the_language():
    text = '<speak xml:lang="{}"><say-as interpret-as="date" format="dm">5/3</say-as></speak>'
    assert phones(visemes.say(text.format("es-ES"))) == phones(visemes.say("cinco de marzo", lang="es"))
    assert "θ" not in phones(visemes.say(text.format("es-MX")))
    castilian = EmbeddedVoice("es")
    assert "θ" not in phones(visemes.say(text.format("es-MX"), voice=castilian))
    assert "θ" in phones(visemes.say(text.format("es"), voice=castilian))
    assert "'es-ES', but the voice reads it as 'en'" in visemes.say(text.format("es-ES"), lang="en").warnings[0]


CUED = """<speak><mark name="first"/>Hello <motion name="wave"/>there. <mark name="early"/><break time="1s"/>
<bookmark mark="late"/>All is <emotion name="sad" intensity="1.5">gone for ever now</emotion>, they
all told me on Monday.<mark name="end"/></speak>"""


def test_marks_and_cues_get_their_times():
    speech = visemes.say(CUED)
    track = visemes.Track.from_json(speech.track.to_json())
    assert [(mark.kind, mark.text, mark.start) for mark in track.marks] == [
        ("mark", "first", word(speech, "Hello").start),
        ("motion", "wave", word(speech, "there").start),
        ("mark", "early", word(speech, "there").end),
        ("mark", "late", word(speech, "All").start),
        ("emotion", "sad", word(speech, "gone").start),
        ("emotion", "neutral", word(speech, "they").start),
        ("mark", "end", word(speech, "Monday").end),
    ]


def test_sentence_by_sentence_each_mark_is_in_the_track_that_plays_then():
    times, clock = [], 0
    for speech in visemes.say_sentences(CUED):
        assert all(0 <= mark.start <= speech.track.duration for mark in speech.track.marks)
        times += [clock + mark.start for mark in speech.track.marks]
        clock += speech.track.duration
    assert times == pytest.approx([mark.start for mark in visemes.say(CUED).track.marks], abs=0.05)


@pytest.mark.parametrize("whole", [True, False])
def test_the_face_and_the_voice_follow_an_emotion_within_a_sentence(whole):
    speech = visemes.say(CUED) if whole else list(visemes.say_sentences(CUED))[1]
    sad = speech.track.style_curves["sad"]
    before, during, after = (sad[round(100 * word(speech, it).start)] for it in ("All", "now", "Monday"))
    assert (before, during, after) == pytest.approx((0, 1.5, 0), abs=0.25)
    plain = visemes.say("All is gone for ever now, they all told me on Monday.")
    assert measured(speech, "ever")[0] > 1.2 * measured(plain, "ever")[0]
    assert measured(speech, "Monday")[0] == pytest.approx(measured(plain, "Monday")[0], rel=0.05)


def test_an_empty_emotion_tag_holds_from_there_on():
    speech = say('<s>One <emotion name="happy"/>two</s> <mstts:express-as style="angry">three</mstts:express-as> four')
    assert [mark.text for mark in speech.track.marks] == ["happy", "angry", "happy"]


def test_what_is_not_supported_is_spoken_through_with_one_warning():
    speech = say(
        '<amazon:effect name="x">One</amazon:effect>\n<audio src="a.mp3">two<desc>no</desc></audio> <b>x</b> <b/>'
    )
    assert words(speech) == ["One", "two", "x"]
    assert [warning.split(": ")[0] for warning in speech.warnings] == [
        f"the text, line {line}, column {column}" for line, column in ((1, 8), (2, 1), (2, 47))
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<speak>Hello", r"line 1, column 13: <speak> from line 1, column 1 is still open; add </speak>$"),
        ('\n<speak>\nA <break time="1s"> b</speak>', "line 3, column 24: <break> from line 3, column 3 is still open"),
        ("<speak>R&D is</speak>", "line 1, column 11: .*&amp;"),
        ("<speak>é < 3</speak>", "line 1, column 11: .*&lt;"),
        ("<speak>a&nbsp;b</speak>", "line 1, column 9: .*&#160;"),
        ("<speak><break time=“1s”/></speak>", "line 1, column 20: .*straight quotes"),
        ("<speak>a</speak> b", "line 1, column 18: there is more after"),
        ("<speak>a\udc80</speak>", "line 1, column 9: the markup is broken"),
        ('<speak>a<break time="soon"/></speak>', "line 1, column 9: time of <break> is 'soon'"),
        ('<speak>a<break time="2"/></speak>', "with a unit"),
        ('<speak>a<break time="200s"/><break time="200s"/></speak>', "column 29: the breaks add up"),
        ('<speak><prosody rate="brisk">a</prosody></speak>', "give one of x-slow"),
        ('<speak><emotion name="bored">a</emotion></speak>', "give one of neutral, happy"),
        ("<speak><sub>a</sub></speak>", "<sub> has no alias"),
        ('<speak><phoneme ph="ʘa">a</phoneme></speak>', "'ʘ' is no sound"),
        ('<!DOCTYPE speak [<!ENTITY a "b">]><speak>&a;</speak>', "definitions of its own"),
        ('<!DOCTYPE speak SYSTEM "a.dtd"><speak>&a;</speak>', "&a; is not XML"),
        ("<speak>" + "<s>" * 200, "nested"),
        ('<speak><break time="1s"/></speak>', "nothing to say"),
    ],
)
def test_broken_markup_is_explained_with_its_place(text, message):
    with pytest.raises(visemes.InputError, match=message):
        visemes.say(text)
