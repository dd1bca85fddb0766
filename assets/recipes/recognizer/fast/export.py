"""Writes the checkpoint as ONNX with 8-bit weights. It needs no PyTorch.

The graph has standard operators and float activations, so any runtime can check the core against it.
`python -m assets.recipes.model` then copies its weights into the model file.
"""

import argparse
import itertools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from onnx import helper, numpy_helper

from visemes.core import size
from visemes.engine.stages.features import STEP_FEATURES
from visemes.engine.stages.network import LOOK_BACK_STEPS, MOMENTS
from visemes.phonetics.phones import PHONES
from visemes.util.dependencies.shipped import shipped

CHECKPOINT, ONNX = shipped("recognizer/checkpoint.npz"), shipped("recognizer/phones.onnx")
# Row 0 of the language table is for no hint, and these follow.
LANGUAGES = ("en", "es", "eu", "fr", "de", "it", "pt")
HOPS_BACK = [later - earlier for earlier, later in itertools.pairwise(sorted(LOOK_BACK_STEPS))]
INPUT_SCALE = 0.5

_DEPTH = 3
_OPSET, _IR_VERSION = 17, 8
_END = 2**31

Weights = Mapping[str, np.ndarray]


def quantized(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """(outputs, inputs) to int8, and a scale for each output.

    The scale is the finest at which no group of weights can overflow a 16-bit sum: see core/kernels/kernels.h.
    """
    limit = size("GROUP_LIMIT")

    def heaviest_group(values: np.ndarray) -> np.ndarray:
        groups = values.reshape(len(values), -1, 4, 2, 2)
        return np.asarray(np.maximum([groups, -groups], 0).sum((3, 5)).max((0, 2, 3)))

    scales = np.maximum(heaviest_group(weights) / (limit - 1), 1e-12).astype(np.float32)
    while (over := heaviest_group(rounded := np.round(weights / scales[:, None])) > limit).any():
        scales[over] *= 1.005
    return rounded.astype(np.int8), scales


class _Graph:
    """Constants that the model file needs have the names that they have there."""

    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self._numbers = itertools.count()

    def many(self, count: int, operator: str, *inputs: Any, **attributes: Any) -> list[str]:
        """An input is the name of a value, or whole numbers."""
        outputs = [f"{operator}{next(self._numbers)}" for _ in range(count)]
        names = [
            value if isinstance(value, str) else self.constant(f"numbers{next(self._numbers)}", np.int64(value))
            for value in inputs
        ]
        self.nodes.append(helper.make_node(operator, names, outputs, **attributes))
        return outputs

    def __call__(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        return self.many(1, operator, *inputs, **attributes)[0]

    def constant(self, name: str, array: Any) -> str:
        self.constants.append(numpy_helper.from_array(np.asarray(array), name))
        return name

    def name_last(self, name: str) -> None:
        self.nodes[-1].output[-1] = name

    def matrix(self, name: str, weights: np.ndarray) -> str:
        rounded, scales = quantized(weights)
        parts = self.constant(f"{name}.weight", rounded), self.constant(f"{name}.scale", scales)
        return self("DequantizeLinear", *parts, axis=0)

    def dense(self, name: str, weights: Weights, rows: str) -> str:
        product = self("MatMul", rows, self("Transpose", self.matrix(name, weights[f"{name}.weight"])))
        return self("Add", product, self.constant(f"{name}.bias", weights[f"{name}.bias"]))

    def norm(self, index: int, rows: str) -> str:
        gains, biases = (self("Gather", f"network_norm_{part}", index) for part in ("gains", "biases"))
        return self("LayerNormalization", rows, gains, biases)

    def lstm(self, index: int, weights: Weights, rows: str, memory: list[str]) -> tuple[str, list[str]]:
        def gates(part: str) -> np.ndarray:
            entry, forget, cell, output = np.split(weights[f"lstms.{index}.{part}_l0"], 4)
            return np.concatenate([entry, output, forget, cell])

        summed = gates("bias_ih") + gates("bias_hh")
        bias = self("Pad", self.constant(f"lstm_input.{index}.bias", summed), [0, len(summed)])
        inputs = self.matrix(f"lstm_input.{index}", gates("weight_ih"))
        recurrent = self.matrix(f"lstm_recurrent.{index}", gates("weight_hh"))
        parts = [self("Unsqueeze", part, [0]) for part in (inputs, recurrent, bias)]
        outputs, *memory = self.many(3, "LSTM", rows, *parts, "", *memory, hidden_size=len(summed) // 4)
        return self("Squeeze", outputs, [1]), memory

    def revise(self, index: int, weights: Weights, view: str, before: str) -> tuple[str, str]:
        """The view of some steps earlier, and the next state."""
        joined, hop = self("Concat", before, view, axis=0), HOPS_BACK[index]
        past = self("Slice", joined, [0], [-hop])
        change = self("Relu", self.dense(f"revisions.{index}", weights, self("Concat", past, view, axis=2)))
        return self("Add", past, change), self("Slice", joined, [-hop], [_END])


def onnx_model(checkpoint: Weights) -> onnx.ModelProto:
    """Network.forward for one voice. The step before comes in with the features, and all other state is one tensor."""
    weights = {name: array.astype(np.float32) for name, array in checkpoint.items()}
    weights["entry.weight"] = weights["entry.weight"] * INPUT_SCALE
    if (found := len(weights["classify.bias"]) // 2) != len(PHONES):
        raise ValueError(f"the checkpoint has {found} phones, and visemes/phonetics/phones.py has {len(PHONES)}")

    graph, sizes = _Graph(), [1] * (2 * _DEPTH) + HOPS_BACK
    norms = [*(f"norms.{index}" for index in range(_DEPTH)), "trunk_norm"]
    graph.constant("network_norm_gains", [weights[f"{norm}.weight"] for norm in norms])
    graph.constant("network_norm_biases", [weights[f"{norm}.bias"] for norm in norms])
    before, after = iter(graph.many(len(sizes), "Split", "state", sizes)), []

    centred = graph("Sub", "features", graph("Tile", graph.constant("network_centre", weights["centre"]), [2]))
    hint = graph("Gather", graph.constant("network_languages", weights["language.weight"]), "language")
    hidden = graph("Relu", graph("Add", graph.dense("entry", weights, centred), hint))
    for index in range(_DEPTH):
        change, memory = graph.lstm(index, weights, graph.norm(index, hidden), [next(before), next(before)])
        hidden = graph("Add", hidden, change)
        after += memory
    views = [graph.norm(_DEPTH, hidden)]
    ahead = graph.dense("ahead.2", weights, graph("Relu", graph.dense("ahead.0", weights, views[0])))
    for index, kept in enumerate(before):
        view, state = graph.revise(index, weights, views[-1], kept)
        views.append(view)
        after.append(state)
    graph("Concat", *after, axis=0)
    graph.name_last("next_state")
    heard = graph.dense("classify", weights, graph("Concat", *views[::-1], axis=1))
    by_moment = [graph("Reshape", logits, [0, -1, len(PHONES)]) for logits in (heard, ahead)]
    graph("Softmax", graph("Concat", *by_moment, axis=1))
    graph.name_last("posteriors")

    state_shape = [sum(sizes), 1, len(weights["entry.bias"])]
    inputs = {"features": ["steps", 1, 2 * STEP_FEATURES], "state": state_shape}
    outputs = {"posteriors": ["steps", len(MOMENTS), len(PHONES)], "next_state": state_shape}
    ports = [
        [helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape) for name, shape in side.items()]
        for side in (inputs, outputs)
    ]
    ports[0].append(helper.make_tensor_value_info("language", onnx.TensorProto.INT64, []))
    whole = helper.make_graph(graph.nodes, "phones", *ports, graph.constants)
    model = helper.make_model(whole, opset_imports=[helper.make_opsetid("", _OPSET)], ir_version=_IR_VERSION)
    about = {"phones": " ".join(phone.symbol for phone in PHONES), "languages": " ".join(LANGUAGES)}
    helper.set_model_props(model, about)
    return model


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path, nargs="?", default=CHECKPOINT)
    parser.add_argument("-o", "--output", type=Path, default=ONNX)
    args = parser.parse_args()
    with np.load(args.checkpoint) as checkpoint:
        onnx.save(onnx_model(checkpoint), args.output)


if __name__ == "__main__":
    main()
