import shutil

import pytest
import soundfile

import visemes
from avatar import voices
from avatar.cli import main
from tests.avatar.voices.hub import standing_in


def words(path):
    return [word.word for word in visemes.Track.load(path).words]


def test_it_writes_the_speech_and_its_track(tmp_path, capsys):
    output = tmp_path / "new" / "hola.wav"
    assert main(["say", "¡Hola,", "2 mundos!", "-o", str(output), "--lang", "es", "--voice", "embedded"]) == 0
    assert words(output.with_suffix(".json")) == ["¡Hola,", "2", "mundos!"]
    duration = visemes.Track.load(output.with_suffix(".json")).duration
    assert soundfile.info(output).duration == pytest.approx(duration)
    assert capsys.readouterr() == ("", "")


def test_an_emotion_is_heard_and_seen_and_the_face_can_be_left_out(tmp_path):
    def said(*options):
        assert main(["say", "Go away.", "--voice", "embedded", "-o", str(tmp_path / "a.wav"), *options]) == 0
        return visemes.Track.load(tmp_path / "a.json")

    plain, sad = said(), said("--emotion", "sad", "--intensity", "1.5")
    heard_only = said("--emotion", "sad", "--intensity", "1.5", "--expression", "0")
    assert sad.style["sad"] == 1.5
    assert min(sad.duration, heard_only.duration) > 1.3 * plain.duration
    assert sad.curves["mouthFrownLeft"].mean() > 0.2
    assert "mouthFrownLeft" not in heard_only.curves


def test_articulation_scales_the_mouth(tmp_path):
    def jaw(articulation):
        assert (
            main(["say", "Ah", "--voice", "embedded", "--articulation", articulation, "-o", str(tmp_path / "a.wav")])
            == 0
        )
        return visemes.Track.load(tmp_path / "a.json").curves["jawOpen"].max()

    assert jaw("1.5") > 1.4 * jaw("0.5")


def test_every_emotion_is_offered(capsys):
    with pytest.raises(SystemExit):
        main(["say", "--help"])
    assert f"{{{','.join(visemes.EMOTIONS)}}}" in capsys.readouterr().out


def test_it_reads_a_file_with_a_lexicon(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "script.txt").write_text("Nguyen\r\n", "utf-16")
    (tmp_path / "words.txt").write_text("Nguyen = win")
    assert main(["say", "--text", "script.txt", "--lexicon", "words.txt", "--voice", "embedded", "-o", "a.wav"]) == 0
    assert [span.phone for span in visemes.Track.load("a.json").phones] == ["sil", "w", "ɪ", "n", "sil"]


def test_a_voice_file_speaks(tmp_path):
    try:
        path = voices.fetch_voice(voices.DEFAULT_VOICES["en"])
    except voices.DownloadError as error:
        pytest.skip(str(error))
    assert main(["say", "Hi", "--voice", str(path), "-o", str(tmp_path / "a.wav")]) == 0
    assert words(tmp_path / "a.json") == ["Hi"]


def test_without_the_download_the_embedded_voice_speaks(tmp_path, capsys):
    with standing_in(tmp_path) as hub:
        hub.fault = "absent"
        assert main(["say", "Kaixo", "--lang", "eu", "-o", str(tmp_path / "a.wav")]) == 0
    [line] = capsys.readouterr().err.splitlines()
    assert "cannot download the voice eu_ES" in line
    assert line.endswith("using the embedded voice")
    assert "ʃ" in [span.phone for span in visemes.Track.load(tmp_path / "a.json").phones]


def test_piper_speaks_where_the_hub_has_no_voice_for_kokoro(tmp_path, capsys):
    try:
        piper = voices.fetch_voice(voices.DEFAULT_VOICES["en"])
    except voices.DownloadError as error:
        pytest.skip(str(error))
    (tmp_path / "voices").mkdir()
    for suffix in ("", ".json"):
        shutil.copy(f"{piper}{suffix}", tmp_path / "voices")
    with standing_in(tmp_path) as hub:
        hub.fault = "no Kokoro voices"
        assert main(["say", '<speak xml:lang="en-GB">Hi</speak>', "-o", str(tmp_path / "a.wav")]) == 0
    [line] = capsys.readouterr().err.splitlines()
    assert line.endswith("cannot download the voice bf_emma (the hub has no such file); using en_US-ljspeech-medium")
    assert not hub.asked, "the network was downloaded for a voice that cannot be had"


def test_a_file_of_ssml_is_said_at_a_speed_and_its_faults_have_its_lines(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    arguments = ["say", "--text", "a.xml", "--voice", "embedded", "--speed", "2", "-o", "a.wav"]
    document = '<?xml version="1.0"?>\n\n<speak>\n  Good <break time="1s"/> <loud>morning{}</speak>'
    (tmp_path / "a.xml").write_text(document.format("</loud>"), "utf-8-sig")
    assert main(arguments) == 0
    assert "a.xml, line 4, column 27: <loud> is not supported" in capsys.readouterr().err
    good, morning = visemes.Track.load("a.json").words
    assert morning.start - good.end == pytest.approx(1, abs=0.01)
    usual = visemes.say("morning").track.words[0]
    assert morning.end - morning.start < 0.7 * (usual.end - usual.start)

    (tmp_path / "a.xml").write_text(document.format(""))
    assert main(arguments) == 1
    assert "a.xml, line 4, column 42: <loud> from line 4, column 27 is still open" in capsys.readouterr().err


def test_a_named_voice_that_the_hub_lacks_is_an_error(tmp_path, capsys):
    with standing_in(tmp_path) as hub:
        hub.fault = "absent"
        assert main(["say", "Hi", "--voice", "en_US-ljspeach-medium", "-o", str(tmp_path / "a.wav")]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "en_US-ljspeach-medium (the hub has no such file); check the name" in line
    assert not (tmp_path / "a.wav").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "a.wav"], "give either a text"),
        ([" ", "-o", "a.wav"], "empty"),
        (["...", "-o", "a.wav", "--voice", "embedded"], "nothing to say"),
        (["hi", "-o", "a.json"], "ends in .wav"),
        (["hi", "-o", "a.wav", "--voice", "alice"], "alice: no such voice"),
        (["hi", "-o", "a.wav", "--voice", "en_US-john-medium", "--lang", "es"], "not a voice for es"),
        (["hi", "-o", "a.wav", "--voice", "ef_dora", "--lang", "en"], "not a voice for en"),
        (["hi", "-o", "a.wav", "--voice", "jf_alpha"], "not a voice for en or es"),
        (["hi", "-o", "a.wav", "--lexicon", "none.txt"], "none.txt"),
    ],
)
def test_bad_input_is_one_line_and_writes_nothing(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert main(["say", *arguments]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


def test_the_track_does_not_replace_the_lexicon(tmp_path, capsys):
    (lexicon := tmp_path / "a.json").write_text("Nguyen = win")
    assert main(["say", "hi", "-o", str(tmp_path / "a.wav"), "--lexicon", str(lexicon)]) == 1
    assert "would overwrite" in capsys.readouterr().err
    assert lexicon.read_text() == "Nguyen = win"


@pytest.mark.parametrize(("lang", "text"), [("de-DE", "Am 3. Mai"), ("nl", "Goede morgen")])
def test_other_languages_are_said_and_aligned(lang, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    voice = ["--voice", "embedded"] if lang != "nl" else []
    assert main(["say", text, "--lang", lang, *voice, "-o", "a.wav"]) == 0
    (tmp_path / "a.txt").write_text(text)
    assert main(["align", "a.wav", "--lang", lang, "--verbatim", "-o", "b.json"]) == 0
    assert [word.word for word in visemes.Track.load("b.json").words] == text.split()


def test_a_file_given_as_the_text_gets_a_warning(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "news.txt").write_text("Good evening.")
    assert main(["say", "news.txt", "--voice", "embedded", "-o", "a.wav"]) == 0
    assert "put --text before it" in capsys.readouterr().err
