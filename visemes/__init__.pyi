"""The public names. __init__.py reads this file, and imports each name when it is first used."""

from . import formats
from .alignment import align
from .animation.curves import ARKIT_SHAPES, CURVES, HEAD_CURVES, VISEME_CURVES
from .animation.frame import Frame
from .animation.track import Mark, PhoneSpan, Track, WordSpan
from .audio import AudioFile, Mixdown, open_audio
from .engine.accents import Accents
from .engine.animator import Animator
from .engine.gestures import Gestures
from .engine.recognizers import choose_recognizer, find_encoder
from .engine.recognizers.accurate import fetch_encoder
from .engine.recording import animate
from .engine.styles.calibration import calibrate, is_outdated
from .phonetics.phones import Viseme
from .pronunciation import AddedPhone, PhoneScore, Reason, Reference, Report, WordScore, WordStress, score, score_both
from .speakers import Identity, Turn, diarize, has_voice_print, identify, speaker_at
from .style import EXPRESSIONS, Profile
from .synthesis import EMOTIONS, KokoroVoice, PiperVoice, Speech, Ssml, say, say_sentences
from .text import LANGUAGE_ACCENTS, Lexicon, pronounce
from .tract import TractSpan, VocalTract, articulate, tract_postures
from .transcription import (
    DEFAULT_WHISPER,
    LiveTranscriber,
    Transcriber,
    fetch_whisper,
    find_whisper,
    transcribe,
    transcription_languages,
)
from .util.dependencies.extras import require_extra
from .util.errors import InputError
from .util.storage.atomic import atomic_write
from .util.storage.text_files import decode_text, read_text
from .util.timing import DEFAULT_DELAY, FPS, MAX_DELAY

__all__ = [
    "ARKIT_SHAPES",
    "CURVES",
    "DEFAULT_DELAY",
    "DEFAULT_WHISPER",
    "EMOTIONS",
    "EXPRESSIONS",
    "FPS",
    "HEAD_CURVES",
    "LANGUAGE_ACCENTS",
    "MAX_DELAY",
    "VISEME_CURVES",
    "Accents",
    "AddedPhone",
    "Animator",
    "AudioFile",
    "Frame",
    "Gestures",
    "Identity",
    "InputError",
    "KokoroVoice",
    "Lexicon",
    "LiveTranscriber",
    "Mark",
    "Mixdown",
    "PhoneScore",
    "PhoneSpan",
    "PiperVoice",
    "Profile",
    "Reason",
    "Reference",
    "Report",
    "Speech",
    "Ssml",
    "Track",
    "TractSpan",
    "Transcriber",
    "Turn",
    "Viseme",
    "VocalTract",
    "WordScore",
    "WordSpan",
    "WordStress",
    "align",
    "animate",
    "articulate",
    "atomic_write",
    "calibrate",
    "choose_recognizer",
    "decode_text",
    "diarize",
    "fetch_encoder",
    "fetch_whisper",
    "find_encoder",
    "find_whisper",
    "formats",
    "has_voice_print",
    "identify",
    "is_outdated",
    "open_audio",
    "pronounce",
    "read_text",
    "require_extra",
    "say",
    "say_sentences",
    "score",
    "score_both",
    "speaker_at",
    "tract_postures",
    "transcribe",
    "transcription_languages",
]
