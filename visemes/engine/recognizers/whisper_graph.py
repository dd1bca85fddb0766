"""The accurate recognizer's network: the first layers of Whisper's encoder (Radford and others, 2022), and our head.

Values are (steps, channels), with a step every 20 ms.
"""

from collections.abc import Callable, Mapping

import numpy as np

from ...phonetics.phones import PHONES
from ...util.timing import HOP, STEP_FRAMES
from .graph import Graph
from .whisper_mel import WINDOW, mel_filters

MELS, WIDTH, ATTENTION_HEADS = 80, 512, 8
# The head reads the encoder after these layers. The early one keeps what the late one smooths away.
TAPPED_LAYERS = (2, 4)
HEAD_INPUTS = len(TAPPED_LAYERS) * WIDTH + STEP_FRAMES * MELS
HEAD_DILATIONS = (1, 2, 4, 1)

# In log10 of power. Every window is brought to the level of ordinary speech, unless it is close to digital silence.
_USUAL_PEAK, _LOWEST_PEAK, _RANGE = 1.0, -5.0, 8.0
_END = 2**31

Weights = Callable[[str], np.ndarray]


def _log_mel(graph: Graph, samples: str) -> str:
    """(1, samples) to Whisper's spectrogram (frames, MELS)."""
    turns = np.outer(np.arange(WINDOW // 2 + 1), np.arange(WINDOW)) / WINDOW
    basis = np.concatenate([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns)]) * np.hanning(WINDOW + 1)[:-1]
    padding = [WINDOW // 2, WINDOW // 2 - HOP]
    parts = graph("Conv", graph("Unsqueeze", samples, [0]), basis[:, None], strides=[HOP], pads=padding)
    power = graph("MatMul", np.tile(mel_filters(MELS), 2), graph("Squeeze", graph("Mul", parts, parts), [0]))
    logs = graph("Mul", graph("Log", graph("Add", graph("Transpose", power), 1e-14)), 1 / np.log(10))
    below_peak = graph("Max", graph("Sub", logs, graph("Max", graph("ReduceMax", logs), _LOWEST_PEAK)), -_RANGE)
    return graph("Mul", graph("Add", below_peak, _USUAL_PEAK + 4), 0.25)


def _convolve(
    graph: Graph, rows: str, weight: np.ndarray, bias: np.ndarray, *, dilation: int = 1, stride: int = 1
) -> str:
    """A convolution of width 3, as a linear layer, since onnxruntime's 8-bit convolutions are slow."""
    padded = graph("Pad", rows, [dilation, 0, dilation, 0])
    ends = (-2 * dilation, -dilation, _END)
    taps = [graph("Slice", padded, [tap * dilation], [end], [0], [stride]) for tap, end in enumerate(ends)]
    return graph.dense(graph("Concat", *taps, axis=1), weight.transpose(0, 2, 1).reshape(len(weight), -1), bias)


def _gelu(graph: Graph, rows: str) -> str:
    return graph("Gelu", rows, domain="com.microsoft")


def _encoder_layer(graph: Graph, hidden: str, encoder_weights: Weights, layer: int) -> str:
    def weights(name: str) -> np.ndarray:
        return encoder_weights(f"layers.{layer}.{name}")

    def both(name: str) -> tuple[np.ndarray, np.ndarray]:
        return weights(f"{name}.weight"), weights(f"{name}.bias")

    normal, size = graph("LayerNormalization", hidden, *both("self_attn_layer_norm")), WIDTH // ATTENTION_HEADS

    def by_head(weight: np.ndarray, bias: np.ndarray, order: list[int]) -> str:
        split = graph("Reshape", graph.dense(normal, weight, bias), [-1, ATTENTION_HEADS, size])
        return graph("Transpose", split, perm=order)

    weight, bias = both("self_attn.q_proj")
    queries = by_head(weight / np.sqrt(size), bias / np.sqrt(size), [1, 0, 2])
    keys = by_head(weights("self_attn.k_proj.weight"), np.zeros(WIDTH), [1, 2, 0])
    values = by_head(*both("self_attn.v_proj"), [1, 0, 2])
    attended = graph("MatMul", graph("Softmax", graph("MatMul", queries, keys)), values)
    joined = graph("Reshape", graph("Transpose", attended, perm=[1, 0, 2]), [-1, WIDTH])
    hidden = graph("Add", hidden, graph.dense(joined, *both("self_attn.out_proj")))
    wide = graph.dense(graph("LayerNormalization", hidden, *both("final_layer_norm")), *both("fc1"))
    active = _gelu(graph, wide)
    # A few steps have huge activations. Each step gets a scale of its own, or they would leave the others no bits.
    scales = graph("Max", graph("ReduceMax", active, axes=[1]), 0.5)
    change = graph("Mul", graph.dense(graph("Div", active, scales), weights("fc2.weight"), np.zeros(WIDTH)), scales)
    return graph("Add", hidden, graph("Add", change, weights("fc2.bias")))


def encoder(graph: Graph, samples: str, weights: Weights) -> str:
    """(1, samples), in whole steps and at most 30 s, to the head's input (steps, HEAD_INPUTS).

    `weights` takes the names that Hugging Face's model has under `model.encoder`.
    """
    spectrogram = _log_mel(graph, samples)
    hidden = _gelu(graph, _convolve(graph, spectrogram, weights("conv1.weight"), weights("conv1.bias")))
    hidden = _gelu(graph, _convolve(graph, hidden, weights("conv2.weight"), weights("conv2.bias"), stride=2))
    positions = graph("Slice", weights("embed_positions.weight"), [0], graph("Shape", hidden, end=1))
    hidden, taps = graph("Add", hidden, positions), []
    for layer in range(TAPPED_LAYERS[-1]):
        hidden = _encoder_layer(graph, hidden, weights, layer)
        if layer + 1 in TAPPED_LAYERS:
            taps.append(graph("LayerNormalization", hidden, np.ones(WIDTH)))
    return graph("Concat", *taps, graph("Reshape", spectrogram, [-1, STEP_FRAMES * MELS]), axis=1)


def head(graph: Graph, inputs: str, weights: Mapping[str, np.ndarray]) -> str:
    """(steps, HEAD_INPUTS) to probabilities (1, frames, PHONES). The recipe's Head is the same network in PyTorch."""

    def both(name: str) -> tuple[np.ndarray, np.ndarray]:
        return weights[f"{name}.weight"], weights[f"{name}.bias"]

    standard = graph("Mul", graph("Sub", inputs, weights["centre"]), weights["gain"])
    hidden = graph.dense(standard, *both("entry"))
    for number, dilation in enumerate(HEAD_DILATIONS):
        normal = graph("LayerNormalization", hidden, *both(f"norms.{number}"))
        change = _convolve(graph, normal, *both(f"convolutions.{number}"), dilation=dilation)
        hidden = graph("Add", hidden, graph("Relu", change))
    logits = graph.dense(graph("LayerNormalization", hidden, *both("last_norm")), *both("classify"))
    return graph("Softmax", graph("Reshape", logits, [1, -1, len(PHONES)]))
