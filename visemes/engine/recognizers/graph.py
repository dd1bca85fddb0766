"""Writes ONNX graphs node by node."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...util.dependencies.extras import require_extra

_OPSET, _IR_VERSION = 17, 8
# Seven bits, since products of full bytes overflow on x86 processors without VNNI.
_LARGEST_WEIGHT = 63

Shape = Sequence[int | str]


class Graph:
    """A value is known by its name. Where a node takes a value, it also takes the contents of a constant."""

    def __init__(self) -> None:
        self._onnx = require_extra("speech", "onnx")
        self._nodes: list[Any] = []
        self._constants: list[Any] = []
        self._numbers = itertools.count()

    def __call__(self, operator: str, *inputs: Any, **attributes: Any) -> str:
        output = f"{operator}{next(self._numbers)}"
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        self._nodes.append(self._onnx.helper.make_node(operator, names, [output], **attributes))
        return output

    def dense(self, rows: str, weight: np.ndarray, bias: np.ndarray) -> str:
        """A linear layer with 8-bit weights, scaled for each output. `weight` is (outputs, inputs)."""
        weight = weight.astype(np.float32).T
        scales = np.abs(weight).max(0) / _LARGEST_WEIGHT + np.float32(1e-12)
        quantised = np.round(weight / scales).astype(np.int8)
        return self("DynamicQuantizeMatMul", rows, quantised, scales, "", bias, domain="com.microsoft")

    def model(self, inputs: Mapping[str, Shape], outputs: Mapping[str, str], metadata: Mapping[str, str]) -> bytes:
        """`outputs` gives each output port its value."""
        helper, kind = self._onnx.helper, self._onnx.TensorProto.FLOAT
        nodes = [*self._nodes, *(helper.make_node("Identity", [value], [port]) for port, value in outputs.items())]
        sources = [helper.make_tensor_value_info(port, kind, shape) for port, shape in inputs.items()]
        results = [helper.make_tensor_value_info(port, kind, None) for port in outputs]
        opsets = [helper.make_opsetid("", _OPSET), helper.make_opsetid("com.microsoft", 1)]
        graph = helper.make_graph(nodes, "recognizer", sources, results, self._constants)
        model = helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION)
        helper.set_model_props(model, dict(metadata))
        return bytes(model.SerializeToString())

    def _constant(self, value: Any) -> str:
        array = np.asarray(value)
        if array.dtype.kind == "f":
            array = array.astype(np.float32)
        self._constants.append(self._onnx.numpy_helper.from_array(array, f"constant{len(self._constants)}"))
        return str(self._constants[-1].name)
