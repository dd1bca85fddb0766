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
    assert tips.keys() == set().union(*(LANGUAGE_PHONES[code] for code in tutor.LANGUAGES)) - {"sil"}
    for phone in LANGUAGE_PHONES[lang] - {"sil"}:
        assert any(phone in way for way in ways_to_say(tips[phone].example, lang)), phone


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


def test_a_bad_file_is_named_and_spoils_nothing_else(tmp_path):
    folder = tmp_path / "lessons/en"
    folder.mkdir(parents=True)
    files = {"alone.wav": "", "empty.txt": "", "long.txt": "word " * 100, "._good.txt": "\0\5", "good.txt": "Hello."}
    for name, text in files.items():
        (folder / name).write_text(text)
    lesson = tutor.load_lesson("en", data_dir=tmp_path)
    assert lesson.sentences[0].text == "Hello."
    assert len(lesson.problems) == 3
    assert all(name in problem for name, problem in zip(files, lesson.problems, strict=False))


def test_sentences_past_the_limit_are_left_out_and_told(tmp_path, monkeypatch):
    monkeypatch.setattr("avatar.tutor.lessons.MAX_SENTENCES", 2)
    (folder := tmp_path / "lessons/en").mkdir(parents=True)
    (folder / "many.txt").write_text("One.\nTwo.\nThree.")
    lesson = tutor.load_lesson("en", data_dir=tmp_path)
    assert [sentence.text for sentence in lesson.sentences if sentence.is_teachers] == ["One.", "Two."]
    assert "has over 2 sentences" in lesson.problems[0]
