"""Loads a Piper voice: a VITS network in ONNX, and the JSON file beside it."""

from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np

from ....util.arrays import Floats
from ....util.errors import InputError
from ....util.storage import jsonio
from ....util.storage.text_files import read_text
from ..network import open_session, read_model
from .graph import NOISE, NOISE_LENGTH, adapted


class _Audio(msgspec.Struct):
    sample_rate: int


class _Espeak(msgspec.Struct):
    voice: str


class _Scales(msgspec.Struct, frozen=True):
    """In the order of the network's input."""

    noise_scale: float = 0.667
    length_scale: float = 1
    noise_w: float = 0.8


class _SettingsFile(msgspec.Struct):
    audio: _Audio
    espeak: _Espeak
    phoneme_id_map: dict[str, list[int]]
    phoneme_type: str = "espeak"
    inference: _Scales = _Scales()

    def __post_init__(self) -> None:
        if self.phoneme_type != "espeak":
            raise ValueError("it is not driven by phonemes")
        if not self.phoneme_id_map.keys() >= set("^_$ "):
            raise ValueError("its phoneme_id_map is incomplete")


@dataclass(frozen=True)
class Settings:
    accent: str
    sample_rate: int
    ids: dict[str, list[int]]
    scales: tuple[float, ...]

    @classmethod
    def beside(cls, model: Path) -> "Settings":
        path = model.with_name(f"{model.name}.json")
        if not path.exists():
            raise InputError(f"{path}: is missing; a Piper voice is an .onnx file with its .onnx.json beside it")
        try:
            file: _SettingsFile = jsonio.decode(read_text(path), _SettingsFile, lenient=True)
        except jsonio.JsonError as error:
            fix = "download it again, or use another"
            raise InputError(f"{path}: is not a usable Piper voice ({error}); {fix}") from error
        scales = msgspec.structs.astuple(file.inference)
        return cls(file.espeak.voice.lower(), file.audio.sample_rate, file.phoneme_id_map, scales)


class Network:
    def __init__(self, path: Path) -> None:
        damaged = InputError(f"{path}: is not a Piper voice, or is damaged; download it again")
        if (changed := adapted(read_model(path, damaged))) is None:
            raise damaged
        model, durations = changed
        self._session = open_session(model, damaged)
        self._inputs = {entry.name for entry in self._session.get_inputs()}
        self._outputs = [self._session.get_outputs()[0].name, durations]
        if not self._inputs >= {"input", "input_lengths", "scales"}:
            raise damaged

    def run(self, ids: list[int], scales: tuple[float, ...], rng: np.random.Generator) -> tuple[Floats, Floats]:
        """The samples, and how many of them each id takes. Of several speakers, the first one speaks."""
        feed = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array(scales, np.float32),
            "sid": np.zeros(1, np.int64),
            NOISE: rng.standard_normal(NOISE_LENGTH, np.float32),
        }
        samples, frames = self._session.run(self._outputs, {name: feed[name] for name in self._inputs & feed.keys()})
        return samples.ravel(), frames.ravel() * (samples.size / frames.sum())
