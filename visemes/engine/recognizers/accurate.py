"""Builds the accurate recognizer from Whisper's published weights and our shipped head."""

import copy
import hashlib
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from ...phonetics.phones import PHONES
from ...util.arrays import Floats
from ...util.dependencies import hub
from ...util.dependencies.extras import require_extra
from ...util.dependencies.shipped import shipped
from ...util.errors import InputError
from ...util.timing import STEP_FRAMES
from . import whisper_graph
from .graph import Graph
from .onnx_model import INPUT, OUTPUT, PHONES_KEY, OnnxRecognizer
from .recognizer import ID_LENGTH

REPOSITORY, WEIGHTS_FILE = "openai/whisper-base", "model.safetensors"
HEAD_PATH = shipped("recognizer/head.npz")
FOLDER_VARIABLE = "AVATAR_ENCODER"
# The head was trained on this very encoder. Whisper's English and fine-tuned models have the same shapes.
_FINGERPRINT = "layers.0.fc1.bias", "5f37df54c253"
_ENCODED = "encoded"


class AccurateRecognizer(OnnxRecognizer):
    _receive: Callable[[Floats], None] | None = None

    def sharing_encoded(self, receive: Callable[[Floats], None]) -> "AccurateRecognizer":
        """The same recognizer, which also gives `receive` the head's input, in blocks of (steps, HEAD_INPUTS)."""
        sharing = copy.copy(self)
        sharing._receive = receive
        return sharing

    def _run(self, samples: Floats, kept: slice) -> np.ndarray:
        posteriors, encoded = self._outputs(samples, [OUTPUT, _ENCODED])
        if self._receive:
            self._receive(encoded[kept.start // STEP_FRAMES : -(-kept.stop // STEP_FRAMES)])
        return posteriors


def find_encoder() -> Path | None:
    """The folder with Whisper's weights, if there is one on this machine."""
    if named := os.environ.get(FOLDER_VARIABLE):
        return Path(named)
    return hub.find(REPOSITORY, [WEIGHTS_FILE])


def fetch_encoder(progress: hub.Progress | None = None) -> Path:
    for library in ("onnx", "safetensors"):
        require_extra("speech", library, load=False)
    return find_encoder() or hub.fetch(REPOSITORY, [WEIGHTS_FILE], progress=progress)


@contextmanager
def encoder_weights(folder: Path) -> Iterator[whisper_graph.Weights]:
    path, safetensors = folder / WEIGHTS_FILE, require_extra("speech", "safetensors")
    fix = f"give the folder that holds {WEIGHTS_FILE} of {REPOSITORY}"
    if not path.is_file():
        raise InputError(f"{folder}: has no {WEIGHTS_FILE}; {fix}")
    try:
        with safetensors.safe_open(path, "numpy") as file:

            def weights(name: str) -> np.ndarray:
                return np.asarray(file.get_tensor(f"model.encoder.{name}"), np.float32)

            if _digest(weights(_FINGERPRINT[0]).tobytes()) != _FINGERPRINT[1]:
                raise InputError(f"{path}: holds another model than {REPOSITORY}; {fix}")
            yield weights
    except (OSError, TypeError, safetensors.SafetensorError) as error:
        raise InputError(f"{path}: cannot be read as Whisper's weights ({error}); {fix}") from error


def build(folder: Path, head_path: Path = HEAD_PATH) -> AccurateRecognizer:
    graph = Graph()
    with encoder_weights(folder) as weights, np.load(head_path) as head:
        encoded = whisper_graph.encoder(graph, INPUT, weights)
        posteriors = whisper_graph.head(graph, encoded, head)
        digest = _digest(b"".join(head[name].tobytes() for name in sorted(head)))
    phones = " ".join(phone.symbol for phone in PHONES)
    model = graph.model({INPUT: [1, "samples"]}, {OUTPUT: posteriors, _ENCODED: encoded}, {PHONES_KEY: phones})
    return AccurateRecognizer(model, id=digest, name="the accurate recognizer")


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:ID_LENGTH]
