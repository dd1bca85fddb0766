"""Changes a Piper network so that it gives each phone's duration, and so that a seed fixes its noise."""

from typing import Any

from ....util.dependencies.extras import require_extra

NOISE = "given_noise"
# A prime, so that no two channels line up where a long sentence uses the noise twice.
NOISE_LENGTH = 131_071


def adapted(model: Any) -> tuple[bytes, str] | None:
    """The changed model and the name of its durations. None if it is no Piper network."""
    onnx = require_extra("speech", "onnx")
    graph = model.graph
    # The durations are the output of the network's one Ceil.
    durations = next((name for node in graph.node if node.op_type == "Ceil" for name in node.output), None)
    if durations is None:
        return None
    if durations not in (output.name for output in graph.output):
        graph.output.add(name=durations)
    _take_noise_as_input(onnx, graph)
    return model.SerializeToString(), durations


def _take_noise_as_input(onnx: Any, graph: Any) -> None:
    """Replaces each RandomNormalLike by a slice of the input NOISE, repeated as far as needed."""
    randoms = [place for place, node in enumerate(graph.node) if node.op_type == "RandomNormalLike"]
    if not randoms:
        return
    helper, types = onnx.helper, onnx.TensorProto
    graph.input.append(helper.make_tensor_value_info(NOISE, types.FLOAT, [NOISE_LENGTH]))
    constants = {"given_0": 0, "given_1": 1, "given_length": NOISE_LENGTH}
    graph.initializer.extend(helper.make_tensor(name, types.INT64, [], [value]) for name, value in constants.items())
    for place in reversed(randoms):
        random = graph.node.pop(place)
        size, count, indices, drawn, shape = (f"{NOISE}_{place}_{step}" for step in range(5))
        steps = [
            helper.make_node("Size", random.input, [size]),
            helper.make_node("Range", ["given_0", size, "given_1"], [count]),
            helper.make_node("Mod", [count, "given_length"], [indices]),
            helper.make_node("Gather", [NOISE, indices], [drawn]),
            helper.make_node("Shape", random.input, [shape]),
            helper.make_node("Reshape", [drawn, shape], random.output),
        ]
        for node in reversed(steps):
            graph.node.insert(place, node)
