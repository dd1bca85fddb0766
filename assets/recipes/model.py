"""Builds the core's model file from the ONNX network and the tables in `visemes`. Run it after a change to either."""

import hashlib
from pathlib import Path

import numpy as np
import onnx
from onnx import numpy_helper

from visemes.engine.model.loading import MODEL_PATH, Model
from visemes.engine.model.model_file import names, pack, tables
from visemes.engine.recognizers.recognizer import ID_LENGTH
from visemes.phonetics.phones import PHONES
from visemes.util.storage.atomic import atomic_write

from .recognizer.fast.export import ONNX


def network(path: Path = ONNX) -> dict[str, np.ndarray]:
    """The arrays of the model file that come from the network. The id is a digest of its weights."""
    model = onnx.load(path)
    about = {entry.key: entry.value.split() for entry in model.metadata_props}
    if about["phones"] != [phone.symbol for phone in PHONES]:
        raise ValueError(f"{path} has other phones than visemes/phonetics/phones.py; export it again")
    constants = (constant for constant in model.graph.initializer if constant.data_type != onnx.TensorProto.INT64)
    arrays = {constant.name: numpy_helper.to_array(constant) for constant in constants}
    digest = hashlib.sha256(b"".join(array.tobytes() for array in arrays.values())).hexdigest()
    return {"id": names([digest[:ID_LENGTH]]), "languages": names(about["languages"]), **arrays}


def main() -> None:
    data = pack({**network(), **tables()})
    model = Model(data)
    with atomic_write(MODEL_PATH) as file:
        file.write(data)
    print(f"{MODEL_PATH}: model {model.id}, {len(data) / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
