"""Repairs bad samples: those that are not finite, and floats that were saved at the scale of integers."""

from collections.abc import Iterable

import numpy as np

from ..util.arrays import Floats

# Far above full scale, and far below what overflows when squared.
_LOUDEST_SAMPLE = 1e5
# A float recorder may exceed full scale at its peaks, but not by 30 dB in a twentieth of its samples.
_OVER_BITS, _OVER_SHARE = 5, 0.05
# A few wild samples are not the peak, and one that no integer could hold is damage.
_PEAK_SHARE, _WILD_BITS = 0.002, 33
_STRIDE = 7


class SampleRepair:
    """Replaces a NaN, infinite or huge sample by the one before it. Unlike 0, that is silence at any DC offset."""

    def __init__(self) -> None:
        self.last = np.float32(0)

    def __call__(self, samples: Floats) -> Floats:
        # One product finds every kind of bad sample.
        if not np.vdot(samples, samples) <= _LOUDEST_SAMPLE**2:
            good = np.abs(samples) <= _LOUDEST_SAMPLE
            samples = np.concatenate(([self.last], samples[good]))[good.cumsum()]
        if len(samples):
            self.last = samples[-1]
        return samples


def integer_bits(blocks: Iterable[Floats]) -> int | None:
    """16, 24 or 32 if the samples have the scale of such integers. None if full scale is 1, as it should be."""
    counts = np.zeros(_WILD_BITS + 1, np.int64)
    for block in blocks:
        probes = block[..., ::_STRIDE]
        exponents = np.frexp(probes[np.isfinite(probes) & (probes != 0)])[1]
        counts += np.bincount(exponents.clip(0, _WILD_BITS), minlength=len(counts))
    # How many samples reach 2 ** index.
    above = counts[:0:-1].cumsum()[::-1]
    if above[_OVER_BITS] <= _OVER_SHARE * counts.sum() or counts[_WILD_BITS] > _PEAK_SHARE * above[_OVER_BITS]:
        return None
    return next((bits for bits in (16, 24) if above[bits] <= _PEAK_SHARE * above[_OVER_BITS]), 32)


def scale_warning(name: object, bits: int) -> str:
    return (
        f"{name}: the samples are floats at the scale of {bits}-bit integers, so they were divided by "
        f"{2 ** (bits - 1)}; save them with a full scale of 1"
    )
