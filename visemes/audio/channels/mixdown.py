"""Several channels to one, without losing the voice.

A plain average halves a voice that is on one channel only, and cancels channels in opposite phase. So channels are
weighted by their recent power, and one that opposes the rest is inverted. Before that, a gate shuts those that would
drown the voice. The mix does not depend on how the input is cut into blocks.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from ...util.arrays import Floats
from ...util.checks import MAX_CHANNELS, checked_floats, checked_rate
from ...util.errors import InputError
from ..repair import SampleRepair
from .gate import ChannelGate

# Power and correlation are measured on a thinned copy of the signal, which is cheap and tells as much.
_PROBES_PER_SECOND = 4000
_WINDOW_PROBES = 400
# Correlations that set the polarity. Between them it stays as it was, so that it does not chatter.
_INVERT_BELOW = -0.7
_RESTORE_ABOVE = -0.3
# One wild sample must not use up the precision of the running totals.
_MAX_SLOPE = 4.0


class Mixdown:
    """Mixes a live voice's channels, block by block. A sample of the mix depends on no later sample."""

    def __init__(self, sample_rate: int) -> None:
        self._mixer = _Mixer(checked_rate(sample_rate), look_ahead=False)
        self._columns: int | None = None

    def __call__(self, block: Floats) -> Floats:
        """Turn (channels, samples) into (samples,). A sample that is not finite repeats the one before it.

        (samples, channels), which sound cards give, is taken too, once a block has had more than 64 samples.
        """
        block = np.atleast_2d(checked_floats(block))
        if block.ndim != 2 or min(block.shape) > MAX_CHANNELS:
            raise InputError(f"a block has shape {block.shape}; give (channels, samples), of at most {MAX_CHANNELS}")
        if len(block) > MAX_CHANNELS or block.shape[1] == self._columns:
            block, self._columns = block.T, block.shape[1]
        return self._mixer.mix(block) if len(block) else np.zeros(0, np.float32)


def mixed(blocks: Iterable[Floats], sample_rate: int, *, look_ahead: bool) -> Iterator[Floats]:
    """Looking ahead finds the voice's channel from its first sound on."""
    for _, same_layout in groupby(blocks, len):
        mixer = _Mixer(sample_rate, look_ahead=look_ahead)
        yield from filter(len, map(mixer.mix, same_layout))
        if len(rest := mixer.flush()):
            yield rest


class _Mixer:
    def __init__(self, sample_rate: int, *, look_ahead: bool) -> None:
        self._sample_rate, self._look_ahead = sample_rate, look_ahead
        self._pairs: list[_Pair] = []
        self._repairs: list[SampleRepair] = []
        self._gate: ChannelGate | None = None

    def mix(self, block: Floats) -> Floats:
        if len(self._repairs) != len(block):
            self._pairs = [_Pair(max(1, self._sample_rate // _PROBES_PER_SECOND)) for _ in block[1:]]
            self._repairs = [SampleRepair() for _ in block]
            self._gate = (
                ChannelGate(self._sample_rate, len(block), look_ahead=self._look_ahead) if self._pairs else None
            )
        channels = [repair(channel) for repair, channel in zip(self._repairs, block, strict=True)]
        return self._joined(self._gate(np.array(channels))) if self._gate else np.ascontiguousarray(channels[0])

    def flush(self) -> Floats:
        return self._joined(self._gate.flush()) if self._gate else np.zeros(0, np.float32)

    def _joined(self, channels: Floats) -> Floats:
        mix: Floats = channels[0]
        for pair, channel in zip(self._pairs, channels[1:], strict=True):
            mix = pair.mix(mix, channel)
        return mix


class _Pair:
    """Mixes two channels. One sample in `stride` is a probe, which sets the gains until the next probe."""

    def __init__(self, stride: int) -> None:
        self._stride = stride
        self._until_probe = 0
        self._last_probe = np.zeros((2, 1))
        # Running totals of the two powers and the product, at each probe of the last window.
        self._totals = np.zeros((3, _WINDOW_PROBES))
        self._polarity = 1.0
        self._gains = np.full((2, 1), 0.5, np.float32)

    def mix(self, first: Floats, second: Floats) -> Floats:
        probed = slice(self._until_probe, None, self._stride)
        new_gains = self._gains_at(np.stack([first[probed], second[probed]]))
        gains = np.concatenate([self._gains, new_gains], axis=1)
        elapsed = self._stride - self._until_probe
        held = gains.repeat(self._stride, axis=1)[:, elapsed : elapsed + len(first)]
        self._gains = gains[:, -1:]
        self._until_probe = (self._until_probe - len(first)) % self._stride
        mixed: Floats = held[0] * first + held[1] * second
        return mixed

    def _gains_at(self, probes: Floats) -> Floats:
        """(2, probes) samples to (2, probes) gains."""
        joined = np.concatenate([self._last_probe, probes], axis=1)
        self._last_probe = joined[:, -1:]
        # Slopes, so that a dead channel with a DC offset counts as silent.
        first, second = np.diff(joined).clip(-_MAX_SLOPE, _MAX_SLOPE)
        terms = np.concatenate([self._totals[:, -1:], [first * first, second * second, first * second]], axis=1)
        totals = np.concatenate([self._totals[:, :-1], terms.cumsum(axis=1)], axis=1)
        self._totals = totals[:, -_WINDOW_PROBES:]
        first_power, second_power, product = totals[:, _WINDOW_PROBES:] - totals[:, :-_WINDOW_PROBES]

        scale = np.sqrt(first_power * second_power)
        opposed = product < _INVERT_BELOW * scale
        clear = opposed | (product > _RESTORE_ABOVE * scale)
        verdicts = np.concatenate([[self._polarity], np.where(opposed[clear], -1.0, 1.0)])
        self._polarity = verdicts[-1]
        power = first_power + second_power
        share = np.divide(second_power, power, out=np.full_like(power, 0.5), where=power > 0)
        return np.stack([1 - share, share * verdicts[clear.cumsum()]]).astype(np.float32)
