"""A Kokoro voice, run without Kokoro's own code."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from types import MappingProxyType

import numpy as np

from ....phonetics.languages import primary_language
from ....util.errors import InputError
from ...timing.edges import fitted_to_pauses
from ..synthesizer import Synthesizer, Utterance, WordToSay
from .model import MAX_SYMBOLS, SAMPLE_RATE, Network, read_styles
from .symbols import kokoro_symbols

# A phone is heard before its symbol starts: by these seconds, and by this many symbols more. A word's first phone leads
# more, since it starts during the space before it. Fitted to the aligner's boundaries in four voices.
_LEAD_SECONDS, _LEAD, _LEAD_OF_WORD, _MOST_LEAD_SECONDS = 0.03, 0.45, 1.05, 0.14
# The last phone before a pause lasts this long into the punctuation's symbol.
_OVERRUN_SECONDS = 0.07
# A symbol takes at least one frame, so only this share of a sentence can be made faster.
_SCALED_SHARE = 0.85


class KokoroVoice(Synthesizer):
    """`path` is a voice's .bin file, such as af_heart.bin, and `weights` is the network's .onnx file.

    By default the weights lie beside the voice, or in the folder `onnx` beside its folder, as on the model hub.
    """

    # The first letter of a voice's name gives its accent.
    ACCENTS = MappingProxyType({"a": "en-us", "b": "en-gb", "e": "es", "f": "fr-fr", "i": "it", "p": "pt-br"})

    def __init__(self, path: str | os.PathLike[str], *, weights: str | os.PathLike[str] | None = None) -> None:
        path = Path(path)
        self._styles = read_styles(path)
        if not re.match("[abefip][fm]_", path.name):
            raise InputError(
                f"{path}: is not named as a voice for a language that is read here; start its name as af_heart.bin "
                f"does, with one of {', '.join(f'{letter} ({accent})' for letter, accent in self.ACCENTS.items())}"
            )
        self._accent = self.ACCENTS[path.name[0]]
        self.lang, self.sample_rate = primary_language(self._accent), SAMPLE_RATE
        if not (found := weights or self.weights_near(path)):
            raise InputError(f"{path}: has no network beside it; put Kokoro's model.onnx in {path.parent}")
        self._network = Network.shared(Path(found))

    @staticmethod
    def weights_near(path: Path) -> Path | None:
        """The network that lies with a voice's file. model.onnx comes before its smaller copies."""
        path = path.absolute()
        folders = (path.parent, path.parent.parent / "onnx", path.parent.parent)
        files = (file for folder in folders for file in sorted(folder.glob("model*.onnx")))
        return next(files, None)

    def _speak(self, words: Sequence[WordToSay], rng: np.random.Generator, speed: float = 1) -> Utterance:
        text = ""
        # For each phone: its first symbol, how many symbols sooner it is heard, and the symbol of a pause after it.
        firsts: list[int] = []
        leads: list[float] = []
        pauses: dict[int, int] = {}
        for word, spelled in zip(words, kokoro_symbols(words, self._accent), strict=True):
            text += " " * bool(text)
            for index, symbol in enumerate(spelled):
                firsts.append(len(text) + 1)
                leads.append(_LEAD if index else _LEAD_OF_WORD)
                text += symbol
            if word.pause:
                pauses[len(firsts) - 1] = len(text) + 1
            text += word.pause
        if len(text) > MAX_SYMBOLS:
            raise InputError(f"a sentence has over {MAX_SYMBOLS} symbols, which Kokoro cannot say; add a full stop")
        asked = speed if speed <= 1 else 1 / (1 + (1 / speed - 1) / _SCALED_SHARE)
        samples, seconds = self._network.run(text, self._styles, asked)

        clock = np.concatenate(([0], np.cumsum(seconds)))
        starts = np.interp(np.subtract(firsts, leads), np.arange(len(clock)), clock) - _LEAD_SECONDS
        starts = np.maximum(starts, clock[firsts] - _MOST_LEAD_SECONDS)
        ends = np.append(starts[1:], clock[-1])
        for phone, pause in pauses.items():
            ends[phone] = min(clock[pause] + _OVERRUN_SECONDS, ends[phone])
        times = list(zip(starts.tolist(), ends.tolist(), strict=True))
        return Utterance(samples, fitted_to_pauses(words, times, samples, SAMPLE_RATE))
