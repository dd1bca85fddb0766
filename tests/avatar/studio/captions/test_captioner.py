from contextlib import closing
from unittest.mock import Mock

from avatar.studio.captions import Captioner
from avatar.studio.captions.feeds.text import PlainText
from avatar.studio.captions.settings import CaptionSettings
from avatar.studio.taps import AudioChunk
from visemes import WordSpan


def test_a_feed_erases_blanked_rows_though_a_word_is_due_at_once(tmp_path, monkeypatch):
    # The test takes the steps itself.
    monkeypatch.setattr(Captioner, "_run", lambda self: None)
    monkeypatch.setattr("avatar.studio.captions.captioner.Recognition", Mock())
    screens = []
    with closing(Captioner(tmp_path, Mock(), Mock(), [Mock(show=screens.append)])) as captioner:
        captioner.configure(CaptionSettings(enabled=True), "News", ["Ana"])
        captioner._step(0)
        captioner.hear(AudioChunk(1, None, 16_000, 1, "line", (WordSpan(0, 0.2, "Wrong"), WordSpan(0.2, 0.4, "Right"))))
        captioner._step(1)
        captioner.blank()
        captioner._step(2)
    assert b"".join(map(PlainText().encode, screens)) == b"Wrong \r\n\r\nRight "
