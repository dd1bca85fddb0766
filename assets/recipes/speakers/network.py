"""The speaker network in PyTorch: a small ResNet over the spectrogram, then time-delay layers."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from visemes.speakers.features import BANDS
from visemes.speakers.network import DIMENSIONS, STRIDE

# The channels of each block, and its stride in frequency and in time.
_BLOCKS = ((32, 1, 1), (64, 2, STRIDE), (64, 1, 1), (96, 2, 1), (96, 1, 1), (96, 1, 1), (128, 2, 1), (128, 1, 1))
_DILATIONS = (1, 2)
_WIDTH, _POOLED = 256, 1024
# Loudness is relative to the loudest frame within this many on each side.
_LEVEL_REACH = 12
# Two floors are added to a band's power: one relative to the local level, and one absolute.
_RELATIVE_FLOOR, _FLOOR = 1e-5, 1e-9


def _normalised(powers: Tensor) -> Tensor:
    """(excerpts, frames, BANDS) to two planes that ignore the level: spectral shape, and relative loudness."""
    powers = powers.transpose(1, 2) + _FLOOR
    level = functional.max_pool1d(powers.mean(1, keepdim=True), 2 * _LEVEL_REACH + 1, 1, _LEVEL_REACH)
    logs = (powers / level + _RELATIVE_FLOOR).log() / 2
    loudness = logs.mean(1, keepdim=True)
    return torch.stack((logs - loudness, (loudness + 3).expand_as(logs)), 1)


def _convolution(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int] = (1, 1)) -> nn.Module:
    padding = (kernel[0] // 2, kernel[1] // 2)
    return nn.Sequential(nn.Conv2d(inputs, outputs, kernel, stride, padding, bias=False), nn.BatchNorm2d(outputs))


class _Block(nn.Module):
    """Its second convolution spans frequency alone, so that a change of speaker stays sharp in time."""

    def __init__(self, inputs: int, outputs: int, stride: tuple[int, int]) -> None:
        super().__init__()
        self.first, self.second = _convolution(inputs, outputs, (3, 3), stride), _convolution(outputs, outputs, (3, 1))
        self.shortcut = nn.Identity() if stride == (1, 1) else _convolution(inputs, outputs, (1, 1), stride)

    def forward(self, planes: Tensor) -> Tensor:
        return functional.relu(self.second(self.first(planes).relu()) + self.shortcut(planes))


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        channels, bands, blocks = _BLOCKS[0][0], BANDS, []
        self.stem = _convolution(2, channels, (3, 3))
        # Convolutions are the same at every frequency, so this tells them which band they are at.
        self.position = nn.Embedding(channels, BANDS, _weight=torch.zeros(channels, BANDS))
        for outputs, across, along in _BLOCKS:
            blocks.append(_Block(channels, outputs, (across, along)))
            channels, bands = outputs, bands // across
        self.blocks = nn.Sequential(*blocks)
        self.entry = nn.Linear(channels * bands, _WIDTH)
        self.delays = nn.ModuleList(nn.Conv1d(_WIDTH, _WIDTH, 3, padding=gap, dilation=gap) for gap in _DILATIONS)
        self.widen, self.embed = nn.Linear(_WIDTH, _POOLED), nn.Linear(_POOLED, DIMENSIONS)
        self.speech = nn.Linear(_WIDTH, 1)

    def forward(self, powers: Tensor) -> tuple[Tensor, Tensor]:
        """(excerpts, frames, BANDS) to an embedding of each step, and the log odds that the step is speech."""
        planes = functional.relu(self.stem(_normalised(powers)) + self.position.weight[:, :, None])
        hidden = self.entry(self.blocks(planes).permute(0, 3, 1, 2).flatten(2))
        for delay in self.delays:
            hidden = hidden + delay(functional.layer_norm(hidden, [_WIDTH]).transpose(1, 2)).relu().transpose(1, 2)
        hidden = functional.layer_norm(hidden, [_WIDTH])
        wide = self.widen(hidden).relu()
        return self.embed(wide * wide), self.speech(hidden)[..., 0]
