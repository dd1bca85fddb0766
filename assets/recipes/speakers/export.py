"""Writes the trained speaker network as the shipped ONNX file, with its weights in half precision."""

import argparse
import io
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper

from visemes.speakers.features import BANDS
from visemes.speakers.network import PATH

from ..recognizer.training.weights import load_weights
from .network import Network

TRAINED = "speakers.npz"
_HALF = ".half"


def onnx_model(network: Network) -> onnx.ModelProto:
    """Nothing is folded, so the weights keep their names and training can resume from the file."""
    written, ports = io.BytesIO(), ["powers", "embeddings", "speech"]
    torch.onnx.export(
        network.cpu().eval(),
        (torch.ones(1, 100, BANDS),),
        written,
        input_names=ports[:1],
        output_names=ports[1:],
        dynamic_axes={"powers": {1: "frames"}, "embeddings": {1: "steps"}, "speech": {1: "steps"}},
        opset_version=17,
        do_constant_folding=False,
        dynamo=False,
    )
    model = onnx.load_from_string(written.getvalue())
    for weights in model.graph.initializer:
        name = weights.name
        weights.CopyFrom(numpy_helper.from_array(numpy_helper.to_array(weights).astype(np.float16), name + _HALF))
        model.graph.node.insert(0, helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT))
    return model


def shipped_network() -> Network:
    network, graph = Network(), onnx.load(PATH).graph
    weights = {one.name.removesuffix(_HALF): torch.tensor(numpy_helper.to_array(one)) for one in graph.initializer}
    # The exporter stores equal arrays once.
    weights |= {node.output[0]: weights[node.input[0]] for node in graph.node if node.op_type == "Identity"}
    network.load_state_dict(network.state_dict() | weights)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help=f"holds the trained weights as {TRAINED}")
    args = parser.parse_args()
    network = Network()
    load_weights(network, args.work / TRAINED)
    onnx.save(onnx_model(network), PATH)


if __name__ == "__main__":
    main()
