import pytest

import visemes
from avatar import tutor
from visemes.phonetics.phones import LANGUAGE_PHONES


def ways_to_say(text, lang):
    return [way.phones for word in visemes.pronounce(text, lang=lang) for way in word.pronunciations]


def differ_in_one_sound(one, other):
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) == len(longer):
        return sum(a != b for a, b in zip(one, other, strict=True)) == 1
    return any(longer[:index] + longer[index + 1 :] == shorter for index in range(len(longer)))


@pytest.mark.parametrize("lang", tutor.LANGUAGES)
def test_a_lesson_covers_the_sounds_of_its_language(lang):
    sentences = tutor.load_lesson(lang).sentences
    assert len(sentences) >= 21
    sounds = {it: {phone for way in ways_to_say(it.text, lang) for phone in way} for it in sentences}
    assert set().union(*sounds.values()) == LANGUAGE_PHONES[lang] - {"sil"}
    assert all(set(it.sounds) <= sounds[it] for it in sentences)


@pytest.mark.parametrize("lang", tutor.LANGUAGES)
def test_the_pairs_are_minimal(lang):
    paired = [it for it in tutor.load_lesson(lang).sentences if it.pair]
    assert len(paired) >= 12
    for sentence in paired:
        assert all(word.lower() in sentence.text.lower() for word in sentence.pair)
        assert differ_in_one_sound(*(ways_to_say(word, lang)[0] for word in sentence.pair)), sentence.pair


@pytest.mark.parametrize("lang", tutor.LANGUAGES)
def test_every_sound_has_a_tip_and_a_true_example(lang):
    tips = tutor.load_tips(lang)
    # A French or German learner may be heard to make their own r.
    assert tips.keys() == {"ʁ"}.union(*(LANGUAGE_PHONES[code] for code in tutor.LANGUAGES)) - {"sil"}
    for phone in LANGUAGE_PHONES[lang] - {"sil"}:
        assert any(phone in way for way in ways_to_say(tips[phone].example, lang)), phone


@pytest.mark.parametrize("lang", tutor.LANGUAGES)
@pytest.mark.parametrize("written_in", ["es", "eu"])
def test_every_tip_is_translated(lang, written_in):
    english, translated = tutor.load_tips(lang), tutor.load_tips(lang, written_in=written_in)
    assert {phone: it.example for phone, it in translated.items()} == {
        phone: it.example for phone, it in english.items()
    }
    assert not {it.how for it in translated.values()} & {it.how for it in english.values()}
    # A tip that is special to the language is so in each translation.
    usual, usual_translated = tutor.load_tips("en"), tutor.load_tips("en", written_in=written_in)
    for phone in english:
        assert (english[phone].how == usual[phone].how) == (translated[phone].how == usual_translated[phone].how)


@pytest.mark.parametrize("lang", tutor.LANGUAGES)
def test_the_words_of_a_drill_differ_in_its_two_sounds(lang):
    drills = tutor.load_drills(lang)
    assert len(drills) >= 12
    for drill in drills:
        first, second = drill.sounds
        assert drill.carrier.count("{}") == 1
        for pair in drill.pairs:
            one, other = (ways_to_say(word, lang)[0] for word in pair)
            swaps = [(*one[:at], *filter(None, [second]), *one[at + 1 :]) for at, it in enumerate(one) if it == first]
            assert other in swaps, pair


def test_spanish_without_theta_does_not_train_it():
    for accent, has_theta in (("es-ES", True), ("es-419", False)):
        taught = [*tutor.load_lesson("es", accent=accent).sentences, *tutor.load_drills("es", accent=accent)]
        assert any("θ" in it.sounds for it in taught) == has_theta
    with pytest.raises(visemes.InputError, match="es-ES or es-419"):
        tutor.load_lesson("es", accent="en-GB")


def test_a_teachers_files_sort_as_a_person_would(tmp_path):
    names = ["1", "02", "10", "Álvaro/9", "Álvaro/10", "bea", "week", "week 2", "Week 10", "week 10b"]
    for number, name in enumerate(names):
        (path := tmp_path / f"lessons/en/{name}.txt").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"---\nNumber {number}")
    sentences = tutor.load_lesson("en", data_dir=tmp_path).sentences
    assert [it.text for it in sentences if it.is_teachers] == [f"Number {number}" for number in range(len(names))]


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        ("1. Kaixo.\n2)\tAgur.\n• Bai.\n3 sagar.", ["Kaixo.", "Agur.", "Bai.", "3 sagar."]),
        ("1. mailan nago.\nAgur.", ["1. mailan nago.", "Agur."]),
    ],
)
def test_a_lists_numbers_and_bullets_are_not_to_be_said(tmp_path, text, sentences):
    (folder := tmp_path / "lessons/eu").mkdir(parents=True)
    (folder / "list.txt").write_text(text, "utf-8")
    assert [it.text for it in tutor.load_lesson("eu", data_dir=tmp_path).sentences if it.is_teachers] == sentences


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_teacher_adds_sentences_and_recordings(tmp_path, encoding):
    folder = tmp_path / "lessons/es"
    (folder / "ana").mkdir(parents=True)
    (folder / "week.txt").write_bytes("¿Qué tal?\r\n\r\nHasta mañana.\r\n".encode(encoding))
    for name, text in (("ana/1", "hasta\nmañana"), ("ana/2", "Este carro rojo es muy caro")):
        (folder / f"{name}.txt").write_bytes(text.encode(encoding))
        (folder / f"{name}.WAV").touch()
    lesson = tutor.load_lesson("es", data_dir=tmp_path)
    assert not lesson.problems
    assert [it.text for it in lesson.sentences if it.is_teachers] == ["hasta mañana", "¿Qué tal?"]
    assert len(lesson.sentences) == len(tutor.load_lesson("es").sentences) + 2
    assert lesson.recording_of("Hasta mañana.") == folder / "ana/1.WAV"
    assert lesson.recording_of("Este carro rojo es muy caro.") == folder / "ana/2.WAV"
    assert lesson.recording_of("¿Qué tal?") is None


def test_each_bad_file_is_named_and_spoils_nothing_else(tmp_path):
    bad = {
        "en/alone.wav": ("", "no-sentence"),
        "en/alone.mp3": ("", "no-sentence"),
        "en/empty.txt": ("", "bad-text"),
        "en/long.txt": ("word " * 100, "long-sentence"),
        "en/week.docx": ("PK", "unknown-kind"),
        "en/ana/reference.json": ("{}", "unknown-kind"),
        "loose.txt": ("Hello.", "misplaced"),
    }
    good = {"en/Good.TXT": "Hello.", "en/good.wav": "", "en/._good.txt": "\0\5", "en/Thumbs.db": "", "en/.git/x": ""}
    for name, text in (good | {name: text for name, (text, _) in bad.items()}).items():
        (path := tmp_path / "lessons" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    (tmp_path / "lessons/en/gone.txt").symlink_to("nowhere")
    (tmp_path / "lessons/en/loop").symlink_to(".")
    lesson = tutor.load_lesson("en", data_dir=tmp_path)
    assert [(it.text, it.recording.name) for it in lesson.sentences if it.is_teachers] == [("Hello.", "good.wav")]
    causes = {it.path.relative_to(tmp_path / "lessons").as_posix(): it.cause for it in lesson.faults}
    assert causes == {name: cause for name, (_, cause) in bad.items()} | {"en/gone.txt": "unreadable"}
    assert all(it.path.name in problem for it, problem in zip(lesson.faults, lesson.problems, strict=True))


def test_sentences_past_the_limit_are_left_out_and_told(tmp_path, monkeypatch):
    monkeypatch.setattr("avatar.tutor.lessons.lesson.MAX_SENTENCES", 2)
    (folder := tmp_path / "lessons/en").mkdir(parents=True)
    (folder / "many.txt").write_text("One.\nTwo.\nThree.")
    lesson = tutor.load_lesson("en", data_dir=tmp_path)
    assert [sentence.text for sentence in lesson.sentences if sentence.is_teachers] == ["One.", "Two."]
    assert "has over 2 sentences" in lesson.problems[0]
