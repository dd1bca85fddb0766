from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import visemes
from visemes.text.script import script_words

MARKDOWN = {
    "## Opening hours\nSee [our page](https://example.com/a_(b)).": "Opening hours See our page.",
    "1. **Price:** It's $5.\n* Very *fast*\n- [x] done": "1. Price: It's $5. Very fast done",
    "> Quote `this`.\n\n---\n\n| Name | Age |\n|---|:-:|\n| Ann | 31 |": "Quote this. Name Age Ann 31",
    "Run:\n```python\nprint(1)\n```\n![a cat](cat.png) See[^1] [this][1].\n\n[1]: https://x.org": "Run: See this.",
    "🚀 Great job!🎉 Thanks ❤️ :D": "Great job! Thanks",
    "Press *Pause* now, or *a **b** c*.": "Press Pause now, or a b c.",
    "***Very*** __good__ and _truly_ so": "Very good and truly so",
}
ENGINES = {
    "Bring the <color=#ff0000>red key</color> now.": "Bring the red key now.",
    '<size=150%>Hey!</size> <sprite=3> <link="id 1">Click</link>.<br>Next <#f00>line': "Hey! Click. Next line",
    '<style="H1">Title</style> <!-- a note --> here': "Title here",
    "[b]Bold[/b] [wave amp=50 freq=2]wavy[/wave] [img]res://a.png[/img][url=https://a.b]link[/url]": "Bold wavy link",
    '<Emphasis>Watch out</> for <img id="Sword"/> the <Text.Red>dragon</>!': "Watch out for the dragon!",
    'e "Hello, {b}you{/b}!{w=0.5} How are you, [player_name]?{nw}"': "Hello, you! How are you?",
    'label start:\n    show eileen\n    e happy "Hi."\n    play music "a.ogg"\n    "It was dark."': "Hi. It was dark.",
    "title: Start\n---\nMae: Hi, {$a}![pause=5/] #line:0a1b\n<<set $x to 5>>\n-> Sure <<if $x > 2>>\n===": "Hi! Sure",
    r"\C[2]Harold\C[0] found §aGold§r!\nTom &amp; I": "Harold found Gold! Tom & I",
}
SPEAKERS = {
    "GUARD: Halt! Who goes there?": "Halt! Who goes there?",
    "Old Man: It's dangerous to go alone.": "It's dangerous to go alone.",
    "Kael: The gate is shut.": "The gate is shut.",
    "<Guard> Halt! (A Juan.) **sighs** Go.": "Halt! Go.",
    "Geralt: I need a horse.": "I need a horse.",
    "Anna (whispering): They're here.\nZorblax: Outside.": "They're here. Outside.",
    "**Narrator:** It was dark.": "It was dark.",
    "ANNA: Hi. BOB: Hello there.": "Hi. Hello there.",
    "[00:01:23] REPORTER (V/O): It began at 10:30.": "It began at 10:30.",
    "INT. CASTLE - NIGHT\n\nKORVAX\n(gruffly)\nYou again.\n\nCUT TO:": "You again.",
    "JUAN.— Buenos días. (Sale.)": "Buenos días.",
    "Miren: Kaixo! (barrez) Zer moduz?": "Kaixo! Zer moduz?",
}
DIRECTIONS = {
    "(sighs) She said so.": "She said so.",
    "Well (laughs) I suppose so, (a long pause).": "Well I suppose so.",
    "*adjusts glasses* Well, I just *sighs* don't know": "Well, I just don't know",
    "(to Anna) Go. (draws his sword) Run! [door slams] I said [inaudible].[1]": "Go. Run! I said.",
    "(suspirando) No lo sé. (se encoge de hombros) Quizá. *ríe* Vale.": "No lo sé. Quizá. Vale.",
    "Geldi! (hasperen eginez) Nor zara?": "Geldi! Nor zara?",
}
PROSE = [
    "Note: the shop is shut.",
    "Warning: You are about to delete this.",
    "BREAKING: Storm hits the coast.",
    "Monday: 9 to 5\nTuesday: Closed.",
    "Police: Man arrested after chase.",
    "Paris: The capital of France.\nRome: The capital of Italy.",
    "CPU: The brain of the computer.",
    "Star Wars: A New Hope is on tonight.",
    'There is one rule: Never look back. He said: "Go."',
    "- Flexibility: You can work anywhere.",
    "He (my brother) joined the (NASA) team (in 1984). (See page 4.) Nice work! (just kidding)",
    "Symptoms (coughing, fever) vary. The arts (music) matter. Bring your friend(s).",
    "He said [the minister] was wrong. Press [E] to open.",
    "2 * 3 = 6 and 5*3 is 15; x > 2 and y < 3, a<b and c>d. Terms apply*.",
    "snake_case_name, #blessed, #1, {1, 2, 3} and C:\\New",
    'she said "Go away."',
    "Nota: la tienda (la de mi tío) cierra hoy. Dijo: <<Vete>>.",
    "Oharra: denda (gurea) itxita dago.",
    "[Hello there]",
]


def said(text):
    return " ".join(word.text for word in script_words(text, "en") if word.spoken)


@pytest.mark.parametrize(("text", "spoken"), (MARKDOWN | ENGINES | SPEAKERS | DIRECTIONS).items())
def test_only_speech_is_left(text, spoken):
    assert said(text) == said(text.replace("\n", "\r\n")) == spoken


@pytest.mark.parametrize("text", PROSE)
def test_prose_is_left_whole(text):
    assert said(text).split() == text.split()


PIECES = [*' \n*_`#|:()[]<>{}/=-"\\.\x01', "b", "color", "sighs", "ANNA", "Hi", "&amp;", "\r", "1", "\u2029", "---"]


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_text_keeps_an_entry_for_each_word(text):
    assert [word.written for word in script_words(text, "en")] == text.split()


def test_headings_and_items_are_sentences_of_their_own():
    parts = visemes.say_sentences("## Opening hours\nSee [our page](https://example.com).\n* one\n* two")
    assert [[word.word for word in part.track.words] for part in parts] == [
        ["Opening", "hours"],
        ["See", "our", "page."],
        ["one"],
        ["two"],
    ]


SENTENCE = "Bring me the red key before dawn."
MARKED_UP = "GUARD: (sighs) Bring me the <color = red>red key</color> **before** dawn. [door slams]"


@pytest.fixture(scope="module")
def speech():
    return visemes.say(SENTENCE)


def aligned(speech, text):
    return visemes.align(speech.samples, text, sample_rate=speech.sample_rate, verbatim=True)


def test_a_marked_up_script_aligns_as_the_plain_one(speech):
    plain, marked = aligned(speech, SENTENCE), aligned(speech, MARKED_UP)
    said = [replace(word, speaker="GUARD") for word in plain.words]
    assert (marked.words, marked.phones, marked.marks) == (said, plain.phones, [])
    assert SENTENCE in visemes.formats.to_srt(marked)


@pytest.mark.parametrize("start", ["Zorblax Junior:", "Captain Morgan:", "(with a limp)"])
def test_the_recording_settles_a_doubtful_label_or_direction(speech, start):
    text = f"{start} {SENTENCE}"
    track = aligned(speech, text)
    assert ([word.word for word in track.words], track.marks) == (SENTENCE.split(), [])
    read_out = visemes.say(f"{start.strip('():')}, {SENTENCE}")
    assert {word.speaker for word in track.words} == {start[:-1] if start.endswith(":") else None}
    assert [(word.word, word.speaker) for word in aligned(read_out, text).words] == [(it, None) for it in text.split()]


def test_a_script_that_is_all_in_doubt_is_still_judged(speech):
    with pytest.raises(visemes.InputError, match="another recording"):
        visemes.align(speech.samples, "(You should visit Washington soon.)", sample_rate=speech.sample_rate)


def test_a_report_keeps_an_entry_for_each_written_word(speech):
    report = visemes.score(speech.samples, MARKED_UP, sample_rate=speech.sample_rate)
    assert [word.word for word in report.words] == MARKED_UP.split()
    assert sum(bool(word.phones) for word in report.words) == len(SENTENCE.split())


@pytest.mark.parametrize(
    ("text", "turns"),
    [
        ("ANA: Hola.\nJON (off): Kaixo.\nAna: Bien.", ["ANA", "JON", "ANA"]),
        ("ANA: hola que tal\nXABI: muy bien", ["ANA", "XABI"]),
        ("SPEAKER_00: Hello. SPEAKER_01: Good day.", ["SPEAKER_00", "SPEAKER_01"]),
        ("[Anna] Hello.\n[Laughs] Well.\n[Zorblax] Good day.", ["Anna", "Zorblax"]),
        ("KORVAX\n(gruffly)\nYou again.\n\nANNA\nYes.", ["KORVAX", "ANNA"]),
        ("<v Ann &amp; Bo> Paris: I love it.\n<v> so. <v.loud Bob>Hi</v> a <v and b> c", ["Ann & Bo", "", "Bob"]),
        ('define e = Character("Eileen")\ne happy "Hi."\n"It was dark."\n"Bo" "Yes."', ["Eileen", "", "Bo"]),
        ("[Anna] Hello.\n[Thunder] Run!\n[Wolf] Stop.\n[Wolf] Come back.", ["Anna", "Wolf", "Wolf"]),
        ("Note: the shop is shut.\n[Music] Come tomorrow.", []),
    ],
)
def test_labels_name_the_speaker_of_each_turn(text, turns):
    assert [word.turn for word in script_words(text, "en") if word.turn is not None] == turns
