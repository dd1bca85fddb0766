"""One window of Whisper, through faster-whisper: its language, its text, and roughly when each word is said."""

import os
import zlib
from collections.abc import Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from ...animation.track import WordSpan
from ...util.arrays import Floats
from ...util.dependencies.extras import require_extra
from ...util.errors import InputError
from ...util.timing import FPS, HOP, SAMPLE_RATE
from .conversion import converted
from .layouts import TOKENIZER, files_in
from .vocabulary import tokenizer_json

WINDOW_SECONDS = 30
BEAMS = 3
_MOST_TOKENS = 448
# No speech is this dense, even in a script that takes three tokens for a letter. It bounds the time spent in a loop.
_MOST_TOKENS_A_SECOND, _SPARE_TOKENS = 20, 12
# Whisper can fall into a loop. Text that compresses this well is one.
_LOOP_COMPRESSION = 2.4
_AGAINST_LOOPS = {"no_repeat_ngram_size": 4, "repetition_penalty": 1.2}
_OPENERS, _CLOSERS = "\"'“«¿¡([{-", "\"'.。,，!！?？:：;”»)]}、%"


@dataclass(frozen=True, eq=False)
class Encoded:
    """The encoder's output for `frames` of sound. Making it is most of the cost, so it serves every later step."""

    states: Any
    frames: int


@dataclass(frozen=True)
class Decoded:
    """`log_probability` is the mean for a token. `no_speech` is Whisper's own belief that the window has no speech."""

    text: str
    lang: str
    tokens: tuple[int, ...]
    log_probability: float
    no_speech: float


class Whisper:
    """`model` is a folder in the Transformers or the CTranslate2 layout. With no `threads`, the library chooses."""

    def __init__(self, model: str | os.PathLike[str], *, threads: int = 0) -> None:
        self._library = require_extra("speech", "faster_whisper")
        try:
            self._model = self._load(converted(Path(model)), threads)
        except (InputError, OSError):
            raise
        except Exception as error:  # each library that reads a part has errors of its own
            raise InputError(f"{model}: is not a whole Whisper model ({error}); download it again") from error
        self._network = self._model.model
        self._features = self._library.feature_extractor.FeatureExtractor(feature_size=self._network.n_mels)
        known = self._model.hf_tokenizer.token_to_id
        self.languages: tuple[str, ...] = tuple(
            lang for lang in self._model.supported_languages if known(f"<|{lang}|>") or lang == "en"
        )
        self._unspoken = list(self._library.transcribe.get_suppressed_tokens(self._tokenizer("en"), [-1]))

    def encode(self, samples: Floats, *, seconds: float = WINDOW_SECONDS) -> Encoded:
        """Samples at the engine's rate, padded with silence to `seconds`.

        The cost goes with `seconds`. Whisper was trained on 30, and repeats itself more often on fewer.
        """
        length = min(max(round(seconds * SAMPLE_RATE), len(samples)), WINDOW_SECONDS * SAMPLE_RATE)
        kept = samples[:length]
        features = self._features(np.pad(kept, (0, length - len(kept))), padding=0)
        return Encoded(self._model.encode(features), len(kept) // HOP)

    def language_probabilities(self, encoded: Encoded, among: Collection[str] | None = None) -> dict[str, float]:
        """They sum to 1 over the languages `among`, or else over all of the model's."""
        if not self._network.is_multilingual:
            return {"en": 1.0}
        found = {token[2:-2]: max(share, 1e-30) for token, share in self._network.detect_language(encoded.states)[0]}
        total = sum(found[lang] for lang in among or found)
        return {lang: found[lang] / total for lang in among or found}

    def decode(
        self, encoded: Encoded, lang: str, *, context: str = "", prefix: str = "", beams: int = BEAMS
    ) -> Decoded:
        """`context` is text that came before the window, or names to favour.

        `prefix` is text that the window is known to begin with. The result begins with it too.
        """
        return self.decode_all([(encoded, lang)], context=context, prefix=prefix, beams=beams)[0]

    def decode_all(
        self, windows: Sequence[tuple[Encoded, str]], *, context: str = "", prefix: str = "", beams: int = BEAMS
    ) -> list[Decoded]:
        """As `decode`, for windows that were padded to one length. They share each reading of the weights."""
        found = self._generate(windows, context, prefix, beam_size=beams)
        return [
            self._generate([window], "", prefix, beam_size=beams, **_AGAINST_LOOPS)[0] if _is_loop(one.text) else one
            for window, one in zip(windows, found, strict=True)
        ]

    def words(self, encoded: Encoded, lang: str, tokens: Sequence[int]) -> list[WordSpan]:
        """The words of a window's tokens, timed from its start by the decoder's attention, to about 0.2 s."""
        if not tokens or encoded.frames < 2:
            return []
        found = self._model.find_alignment(self._tokenizer(lang), [list(tokens)], encoded.states, encoded.frames)[0]
        self._library.transcribe.merge_punctuations(found, _OPENERS, _CLOSERS)
        return [
            WordSpan(float(word["start"]), float(word["end"]), word["word"].strip(), None, lang)
            for word in found
            if word["word"].strip()
        ]

    def tokens(self, text: str) -> list[int]:
        return list(self._tokenizer("en").encode(f" {text.strip()}"))

    def _load(self, folder: Path, threads: int) -> Any:
        names = files_in(folder)
        files: dict[str, Any] | None = None
        with ExitStack() as stack:
            # The library would download a tokenizer, which may be another model's.
            if TOKENIZER not in names:
                files = {name: stack.enter_context((folder / name).open("rb")) for name in names}
                files[TOKENIZER] = tokenizer_json(folder)
            return self._library.WhisperModel(str(folder), "cpu", compute_type="auto", cpu_threads=threads, files=files)

    def _generate(
        self, windows: Sequence[tuple[Encoded, str]], context: str, prefix: str, **search: Any
    ) -> list[Decoded]:
        before = self.tokens(context) if context.strip() else []
        prompts = [
            self._model.get_prompt(self._tokenizer(lang), before, without_timestamps=True, prefix=prefix or None)
            for _, lang in windows
        ]
        states = np.concatenate([np.asarray(encoded.states) for encoded, _ in windows])
        most = _SPARE_TOKENS + _MOST_TOKENS_A_SECOND * max(encoded.frames for encoded, _ in windows) // FPS
        results = self._network.generate(
            self._library.transcribe.get_ctranslate2_storage(states),
            prompts,
            # The library gives the text at most half of this length.
            max_length=min(_MOST_TOKENS, 2 * most + len(prompts[0])),
            return_scores=True,
            return_no_speech_prob=True,
            suppress_blank=not prefix,
            suppress_tokens=self._unspoken,
            **search,
        )
        found = []
        for (_, lang), result in zip(windows, results, strict=True):
            tokenizer = self._tokenizer(lang)
            tokens = tuple(token for token in result.sequences_ids[0] if token < tokenizer.eot)
            text = tokenizer.decode(tokens).replace("\ufffd", "").strip()
            if ' "' not in f" {text}":
                # An opening quotation mark is suppressed, but a closing one shares its token with the full stop.
                text = text.replace('"', "")
            found.append(Decoded(text, lang, tokens, result.scores[0], result.no_speech_prob))
        return found

    def _tokenizer(self, lang: str) -> Any:
        multilingual = self._network.is_multilingual
        return self._library.tokenizer.Tokenizer(self._model.hf_tokenizer, multilingual, "transcribe", lang)


_loaded: "WeakValueDictionary[tuple[Path, int], Whisper]" = WeakValueDictionary()


def shared_whisper(folder: str | os.PathLike[str], threads: int = 0) -> Whisper:
    """The process's one copy of this model. Its memory is freed when the last user drops it."""
    key = Path(folder).resolve(), threads
    whisper = _loaded[key] = _loaded.get(key) or Whisper(folder, threads=threads)
    return whisper


def _is_loop(text: str) -> bool:
    # A byte for each letter, since in UTF-8 any Hindi or Thai would compress as well as a loop.
    return len(text) >= _LOOP_COMPRESSION * len(zlib.compress(bytes(ord(letter) % 256 for letter in text)))
