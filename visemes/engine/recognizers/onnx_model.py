"""Runs an ONNX recognizer over a recording of any length, a window at a time. See docs/reference/languages.md."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...phonetics.phones import PHONE_INDEX, PHONES, SILENCE, from_arpabet
from ...text import ipa
from ...util.arrays import Floats
from ...util.errors import InputError
from ...util.timing import FPS, HOP, STEP
from .recognizer import ACCURATE, ID_LENGTH

INPUT, OUTPUT, PHONES_KEY = "samples", "posteriors", "phones"
# In frames. Each window adds context on both sides of the frames that are kept from it.
_KEPT, _CONTEXT = 7 * FPS, FPS * 3 // 5
# A recording may start or end in the middle of a sound, and networks are trained with silence around speech.
_MARGIN = FPS // 5
_HELP = "docs/reference/languages.md describes the ports"


class OnnxRecognizer:
    """`name` stands for the model in errors."""

    def __init__(self, model: bytes | Path, *, id: str, name: str) -> None:
        self.id, self.kind, self._name = id, ACCURATE, name
        self._session = start_session(model, name)
        inputs, outputs = (
            [port.name for port in ports] for ports in (self._session.get_inputs(), self._session.get_outputs())
        )
        if inputs != [INPUT] or OUTPUT not in outputs:
            raise InputError(
                f"{name}: takes {', '.join(inputs)} and gives {', '.join(outputs)}; "
                f"a recognizer takes `{INPUT}` and gives `{OUTPUT}`, and {_HELP}"
            )
        self._to_phones = _to_phones(self._session.get_modelmeta().custom_metadata_map.get(PHONES_KEY, ""), name)

    @classmethod
    def load(cls, path: Path) -> "OnnxRecognizer":
        try:
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}); check the recognizer's path") from error
        return cls(path, id=digest[:ID_LENGTH], name=str(path))

    def posteriors(self, blocks: Iterable[Floats], lang: str | None = None) -> Iterator[Floats]:
        to_phones = self._to_phones if lang is None else self._to_phones @ ipa.nearest_phones(lang)
        for samples, kept in _windows(blocks):
            yield self._probabilities(self._run(samples, kept), len(samples) // HOP)[kept] @ to_phones

    def _run(self, samples: Floats, kept: slice) -> np.ndarray:
        return self._outputs(samples, [OUTPUT])[0]

    def _outputs(self, samples: Floats, ports: list[str]) -> list[np.ndarray]:
        try:
            return list(self._session.run(ports, {INPUT: samples[None]}))
        except Exception as error:  # onnxruntime's errors have no common base
            raise InputError(f"{self._name}: failed on {len(samples)} samples ({_cause(error)}); {_HELP}") from error

    def _probabilities(self, found: np.ndarray, frames: int) -> Floats:
        """(frames, the model's labels)"""
        if found.ndim != 3 or not found.size or found.shape[2] != len(self._to_phones):
            wanted = f"(1, frames, {len(self._to_phones)}), a column for each of its `{PHONES_KEY}`"
            raise InputError(f"{self._name}: gave {OUTPUT} of shape {found.shape}; they must be {wanted}")
        rows = np.nan_to_num(found[0].astype(np.float32), nan=0, posinf=1e4, neginf=-1e4)
        if rows.min() < 0 or not np.allclose(rows.sum(1), 1, atol=0.01):
            rows = np.exp(rows - rows.max(1, keepdims=True))
            rows /= rows.sum(1, keepdims=True)
        return np.asarray(rows[((np.arange(frames) + 0.5) * len(rows) / frames).astype(int)])


def _windows(blocks: Iterable[Floats]) -> Iterator[tuple[Floats, slice]]:
    """The samples of each window, and the frames that are kept from it."""
    waiting, before = np.zeros(_MARGIN * HOP, np.float32), _MARGIN
    for samples in blocks:
        waiting = np.concatenate((waiting, samples))
        while len(waiting) >= (before + _KEPT + 2 * _CONTEXT) * HOP:
            yield waiting[: (before + _KEPT + _CONTEXT) * HOP], slice(before, before + _KEPT)
            waiting, before = waiting[(before + _KEPT - _CONTEXT) * HOP :], _CONTEXT
    if (end := len(waiting) // HOP) > before:
        yield np.pad(waiting, (0, _MARGIN * HOP + -len(waiting) % STEP)), slice(before, end)


def start_session(model: bytes | Path, name: str) -> Any:
    # Importing onnxruntime takes longer than animating a short line, so it waits until it is needed.
    from ...util.dependencies.inference import single_thread_session

    try:
        return single_thread_session(model)
    except Exception as error:  # onnxruntime's errors have no common base
        raise InputError(f"{name}: is not an ONNX model that can be run ({_cause(error)}); {_HELP}") from error


def _to_phones(labels: str, name: str) -> Floats:
    """(labels, PHONES). A label that is not one of our phones counts as the nearest."""
    if not labels.split():
        raise InputError(f"{name}: has no `{PHONES_KEY}` in its metadata to name its outputs; {_HELP}")
    indices, unknown = [], []
    for label in labels.split():
        if (symbol := from_arpabet(label) or label) in PHONE_INDEX:
            indices.append(PHONE_INDEX[symbol])
        elif (label[0], label[-1]) in (("<", ">"), ("[", "]")) or label.lower() in ("sil", "sp", "spn", "pau", "|"):
            indices.append(SILENCE)
        elif sounds := ipa.parse(label, "")[0]:
            indices.append(PHONE_INDEX[sounds[0][0]])
        else:
            unknown.append(label)
    if unknown:
        raise InputError(f"{name}: has the unknown phones {' '.join(unknown[:10])}; rename each to the nearest IPA")
    return np.eye(len(PHONES), dtype=np.float32)[indices]


def _cause(error: Exception) -> str:
    return " ".join(str(error).rpartition(" : ")[2].split())[:200] or type(error).__name__
