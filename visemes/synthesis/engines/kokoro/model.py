"""Loads Kokoro: one network for all voices, and for each voice a table of style vectors."""

import threading
import weakref
from pathlib import Path
from typing import ClassVar

import numpy as np

from ....util.arrays import Floats
from ....util.dependencies.extras import require_extra
from ....util.errors import InputError
from ..network import open_session, read_model

SAMPLE_RATE = 24_000
# A voice has a style for each length of input, up to the longest that the network takes.
MAX_SYMBOLS, _STYLE_SIZE = 510, 256
_EDGE = 0
# Each symbol's place is its id. An underscore is an id that Kokoro does not use, or that no language here needs.
_SYMBOLS = (
    '_;:,.!?__—…"()“” \u0303ʣʥʦʨ__AI_____O_Q_ST__W_Yᵊabcdef_hijklmnopqrstuvwxyz'
    "ɑɐɒæ__βɔɕç_ɖðʤə_ɚɛɜ__ɟ_ɡ______ɥ_ɨɪʝ______"
    "ɯɰŋɳɲɴø_ɸθœ__ɹ_ɾɻ_ʁɽʂʃʈʧ_ʊʋ_ʌɣɤ_χʎ___ʒʔ_______ˈˌː___ʰ_ʲ____________ᵻ"
)
IDS = {symbol: number for number, symbol in enumerate(_SYMBOLS) if symbol != "_"}


def read_styles(path: Path) -> Floats:
    """(MAX_SYMBOLS, 256)"""
    try:
        size = path.stat().st_size
        rows, rest = divmod(size, 4 * _STYLE_SIZE)
        if not rest and MAX_SYMBOLS <= rows <= MAX_SYMBOLS + 2:
            styles = np.fromfile(path, "<f4").reshape(rows, _STYLE_SIZE)
            if np.isfinite(styles).all() and styles.any():
                return styles
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); give a Kokoro voice's .bin file") from error
    raise InputError(f"{path}: is not a Kokoro voice, or is damaged; download it again")


class Network:
    _loaded: ClassVar["weakref.WeakValueDictionary[Path, Network]"] = weakref.WeakValueDictionary()
    _loading = threading.Lock()

    @classmethod
    def shared(cls, path: Path) -> "Network":
        """All the voices that are in use share one copy of the weights."""
        with cls._loading:
            key = path.resolve()
            return cls._loaded.get(key) or cls._loaded.setdefault(key, cls(path))

    def __init__(self, path: Path) -> None:
        damaged = InputError(f"{path}: is not Kokoro's network, or is damaged; download it again")
        model, durations = _adapted(path, damaged)
        self._session = open_session(model, damaged)
        self._inputs = [entry.name for entry in self._session.get_inputs()]
        self._outputs = [self._session.get_outputs()[0].name, durations]

    def run(self, symbols: str, styles: Floats, speed: float) -> tuple[Floats, Floats]:
        """The samples, and the seconds of each symbol and of the silent one at either edge."""
        ids = np.array([[_EDGE, *(IDS[symbol] for symbol in symbols), _EDGE]], np.int64)
        feed = (ids, styles[None, len(symbols) - 1], np.array([speed], np.float32))
        samples, frames = self._session.run(self._outputs, dict(zip(self._inputs, feed, strict=True)))
        frames = np.maximum(frames.ravel(), 1)
        return samples.ravel(), frames * (samples.size / frames.sum() / SAMPLE_RATE)


def _adapted(path: Path, damaged: InputError) -> tuple[bytes, str]:
    """The network with its durations as an output and with an even response to `speed`, and that output's name.

    It divides each duration by the speed and then rounds it. Most are one or two frames, so 1.3 gives 1.17 times the
    pace, and 1.4 gives 1.5. Here the running total is rounded instead. At a speed of 1 nothing changes.
    """
    onnx, model = require_extra("speech", "onnx"), read_model(path, damaged)
    graph, node = model.graph, onnx.helper.make_node
    place = next((place for place, step in enumerate(graph.node) if "speed" in step.input), None)
    if [entry.name for entry in graph.input][1:] != ["style", "speed"] or place is None:
        raise damaged
    division = graph.node.pop(place)
    predicted, durations = division.input[0], division.output[0]
    graph.initializer.append(onnx.numpy_helper.from_array(np.array(1, np.float32), "pace_one"))
    graph.initializer.append(onnx.numpy_helper.from_array(np.array(-1, np.int64), "pace_axis"))
    steps = [
        node("Round", [predicted], ["pace_own"]),
        node("Div", ["pace_own", "speed"], ["pace_scaled"]),
        node("Max", ["pace_scaled", "pace_one"], ["pace_wanted"]),
        node("CumSum", ["pace_wanted", "pace_axis"], ["pace_ends"]),
        node("CumSum", ["pace_wanted", "pace_axis"], ["pace_starts"], exclusive=1),
        node("Floor", ["pace_ends"], ["pace_last"]),
        node("Floor", ["pace_starts"], ["pace_first"]),
        node("Sub", ["pace_last", "pace_first"], [durations]),
    ]
    for step in reversed(steps):
        graph.node.insert(place, step)
    graph.output.add(name=durations)
    return model.SerializeToString(), durations
