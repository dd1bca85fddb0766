"""Step 4: write the checkpoint as ONNX with 8-bit weights.

The graph is laid out here, node by node. At one step a call each node costs about as much as 20,000 weights, and
PyTorch's exporter writes twice as many.
"""

import argparse
import itertools
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import nn

from visemes.phonetics.phones import PHONES
from visemes.recognizer.features import STEP_FEATURES
from visemes.recognizer.model import model_path

from .network import HOPS_BACK, INPUT_SCALE, Network

_OPSET, _IR_VERSION = 17, 8
_END = 2**31


class _Graph:
    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self._numbers = itertools.count()

    def many(self, count: int, operator: str, *inputs: Any, **attributes: Any) -> list[str]:
        """An input is the name of a value, or the contents of a constant."""
        outputs = [f"{operator}{next(self._numbers)}" for _ in range(count)]
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        self.nodes.append(helper.make_node(operator, names, outputs, **attributes))
        return outputs

    def __call__(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        return self.many(1, operator, *inputs, **attributes)[0]

    def branch(self, build: Callable[[], list[str]]) -> onnx.GraphProto:
        """The nodes that `build` adds, as a branch of an If."""
        outer, self.nodes = self.nodes, []
        outputs = [helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, None) for name in build()]
        inner, self.nodes = self.nodes, outer
        return helper.make_graph(inner, f"branch{next(self._numbers)}", [], outputs)

    def revise(self, layer: nn.Linear, view: str, before: str, hop: int) -> tuple[str, str]:
        """The view of `hop` steps earlier, and the next state."""
        joined = self("Concat", before, view, axis=0)
        past = self("Slice", joined, [0], [-hop])
        change = self("Relu", self.dense(layer, self("Concat", past, view, axis=2)))
        return self("Add", past, change), self("Slice", joined, [-hop], [_END])

    def name_last(self, name: str) -> None:
        self.nodes[-1].output[-1] = name

    def dense(self, layer: nn.Linear, rows: str) -> str:
        return self("Add", self("MatMul", rows, layer.weight.T), layer.bias)

    def norm(self, layer: nn.LayerNorm, rows: str) -> str:
        return self("LayerNormalization", rows, layer.weight, layer.bias, epsilon=layer.eps)

    def lstm(self, layer: nn.LSTM, rows: str, memory: list[str]) -> tuple[str, list[str]]:
        def gates(weights: torch.Tensor) -> torch.Tensor:
            entry, forget, cell, output = weights.chunk(4)
            return torch.cat([entry, output, forget, cell])[None]

        bias = torch.cat([gates(layer.bias_ih_l0), gates(layer.bias_hh_l0)], 1)
        weights = gates(layer.weight_ih_l0), gates(layer.weight_hh_l0), bias
        outputs, *memory = self.many(3, "LSTM", rows, *weights, "", *memory, hidden_size=layer.hidden_size)
        return self("Squeeze", outputs, [1]), memory

    def _constant(self, value: Any) -> str:
        array = value.detach().numpy() if isinstance(value, torch.Tensor) else np.array(value, np.int64)
        self.constants.append(numpy_helper.from_array(array, f"constant{len(self.constants)}"))
        return self.constants[-1].name


def _model(network: Network) -> onnx.ModelProto:
    """Network.forward for one voice. The step before comes in with the features, and all other state is one tensor."""
    graph, sizes = _Graph(), [rows for rows, _ in network.state_shapes[1:]]
    before, after = iter(graph.many(len(sizes), "Split", "state", sizes)), []
    centred = graph("Sub", "features", network.centre.repeat(2))
    hidden = graph(
        "Relu", graph("Add", graph("MatMul", centred, network.entry.weight.T * INPUT_SCALE), network.entry.bias)
    )
    for norm, lstm in zip(network.norms, network.lstms, strict=True):
        change, memory = graph.lstm(lstm, graph.norm(norm, hidden), [next(before), next(before)])
        hidden = graph("Add", hidden, change)
        after += memory
    now = graph.norm(network.trunk_norm, hidden)
    ahead = graph.dense(network.ahead[2], graph("Relu", graph.dense(network.ahead[0], now)))
    (layer, hop, kept), *further = zip(network.revisions, HOPS_BACK, before, strict=True)
    just_now, kept = graph.revise(layer, now, kept, hop)

    def outcome(*, hindsight: bool) -> list[str]:
        views, states = [now, just_now], [*after, kept]
        for layer, hop, state in further:
            if hindsight:
                view, state = graph.revise(layer, views[-1], state, hop)
                views.append(view)
            states.append(state)
        return [graph("Concat", *views[::-1], axis=1), graph("Concat", *states, axis=0)]

    far, near = graph.branch(lambda: outcome(hindsight=True)), graph.branch(lambda: outcome(hindsight=False))
    views, _ = graph.many(2, "If", "hindsight", then_branch=far, else_branch=near)
    graph.name_last("next_state")
    by_moment = [
        graph("Reshape", logits, [0, -1, len(PHONES)]) for logits in (graph.dense(network.classify, views), ahead)
    ]
    graph("Softmax", graph("Concat", *by_moment, axis=1))
    graph.name_last("posteriors")

    state = [sum(sizes), 1, network.entry.out_features]
    inputs = {"features": ["steps", 1, 2 * STEP_FEATURES], "state": state}
    outputs = {"posteriors": ["steps", "moments", len(PHONES)], "next_state": state}
    ports = [
        [helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, shape) for name, shape in side.items()]
        for side in (inputs, outputs)
    ]
    ports[0].append(helper.make_tensor_value_info("hindsight", onnx.TensorProto.BOOL, []))
    whole = helper.make_graph(graph.nodes, "phones", *ports, graph.constants)
    return helper.make_model(whole, opset_imports=[helper.make_opsetid("", _OPSET)], ir_version=_IR_VERSION)


def export(network: Network, path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        small = Path(folder, "int8.onnx")
        # Seven bits, since products of full bytes overflow on x86 processors without VNNI.
        quantize_dynamic(
            _model(network),
            small,
            weight_type=QuantType.QInt8,
            reduce_range=True,
            extra_options={"EnableSubgraph": True},
        )
        model = onnx.load(small)
    helper.set_model_props(model, {"phones": " ".join(phone.symbol for phone in PHONES)})
    onnx.save(model, path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=model_path())
    args = parser.parse_args()
    network = Network()
    network.load_state_dict(torch.load(args.work / "checkpoint.pt")["network"])
    export(network, args.output)


if __name__ == "__main__":
    main()
