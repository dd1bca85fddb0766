"""Loads a Piper voice: a VITS network in ONNX, and the JSON file beside it."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import orjson

from ..util.arrays import Floats
from ..util.errors import InputError
from ..util.inference import onnxruntime
from ..util.text_files import read_text
from .piper_graph import NOISE, NOISE_LENGTH, adapted

_MAX_THREADS = 4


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
        text = read_text(path)
        try:
            document = orjson.loads(text)
            if document.get("phoneme_type", "espeak") != "espeak":
                raise ValueError("it is not driven by phonemes")
            inference = {"noise_scale": 0.667, "length_scale": 1, "noise_w": 0.8} | document.get("inference", {})
            ids = {symbol: list(map(int, numbers)) for symbol, numbers in document["phoneme_id_map"].items()}
            if not ids.keys() >= set("^_$ "):
                raise ValueError("its phoneme_id_map is incomplete")
            scales = tuple(float(inference[name]) for name in ("noise_scale", "length_scale", "noise_w"))
            return cls(document["espeak"]["voice"].lower(), int(document["audio"]["sample_rate"]), ids, scales)
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            cause = f"{error} is missing" if isinstance(error, KeyError) else error
            raise InputError(
                f"{path}: is not a usable Piper voice ({cause}); download it again, or use another"
            ) from error


class Network:
    def __init__(self, path: Path) -> None:
        try:
            model = path.read_bytes()
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}); check the name") from error
        damaged = InputError(f"{path}: is not a Piper voice, or is damaged; download it again")
        if (changed := adapted(model)) is None:
            raise damaged
        model, durations = changed
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = min(os.cpu_count() or 1, _MAX_THREADS)
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        options.log_severity_level = 4
        try:
            self._session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        except Exception as error:  # onnxruntime's errors have no closer base.
            raise damaged from error
        self._inputs = {entry.name for entry in self._session.get_inputs()}
        self._outputs = [self._session.get_outputs()[0].name, durations]
        if not self._inputs >= {"input", "input_lengths", "scales"}:
            raise damaged

    def run(self, ids: list[int], scales: tuple[float, ...], chance: np.random.Generator) -> tuple[Floats, Floats]:
        """The samples, and how many of them each id takes. Of several speakers, the first one speaks."""
        feed = {
            "input": np.array([ids], np.int64),
            "input_lengths": np.array([len(ids)], np.int64),
            "scales": np.array(scales, np.float32),
            "sid": np.zeros(1, np.int64),
            NOISE: chance.standard_normal(NOISE_LENGTH, np.float32),
        }
        samples, frames = self._session.run(self._outputs, {name: feed[name] for name in self._inputs & feed.keys()})
        return samples.ravel(), frames.ravel() * (samples.size / frames.sum())
