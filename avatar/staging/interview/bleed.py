"""Separates a person's own speech from bleed: the other person's voice, which the microphone hears more faintly."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

# Levels are dB of full scale, and rates are dB a second.
_SILENT = -120.0
# A voice is taken to die away no faster than this in the room.
_DECAY = 60.0
# A syllable's bleed may arrive before the syllable itself does on its own microphone. So a sound that is faint compared
# with the other microphone's recent peak opens the gate only after its hold time has grown to _PROVEN_HOLD.
_PEAK_DECAY, _PROVEN_HOLD = 3.0, 0.14
_NOISE_RISE, _OVER_NOISE = 3.0, 12.0
# The bleed is a level relative to the other microphone's. It is assumed to be loud until it has been measured.
_FIRST_BLEED, _FAINTEST_BLEED, _OVER_BLEED = -14.0, -60.0, 7.0
# Raising one microphone's gain raises its bleed and lowers the other's equally, so their sum depends only on the room.
_LOUDEST_SUM = -18.0
# The estimate moves toward this quantile, quickly for its first second of evidence.
_QUANTILE, _FIRST_RATE, _RATE, _RATE_IN_OVERLAP = 0.7, 80.0, 25.0, 3.0
# The bleed is measured only near the other voice's peaks, where its echo and the noise count for least.
_NEAR_PEAK = 4.0
# The hold time keeps the gate open through the weak sounds of speech. It grows while the person speaks.
_HOLD_PER_SECOND, _LONGEST_HOLD = 2.0, 0.25
# A microphone that sends nothing for this long no longer counts.
_GONE_SECONDS = 0.5


@dataclass
class _Microphone:
    level: float = _SILENT
    envelope: float = _SILENT
    peak: float = _SILENT
    noise: float = -50.0
    bleed: float = _FIRST_BLEED
    evidence: float = 0.0
    hold: float = 0.0
    speaks: bool = False
    gain: float = 1.0
    unheard: float = math.inf


class BleedGate:
    """A causal gate for two microphones of any gains. It learns how loud each person is in the other's microphone.

    Give it about 10 ms of each in turn. The two may be some tens of milliseconds out of step.
    """

    def __init__(self) -> None:
        self._microphones = (_Microphone(), _Microphone())

    def speaks(self, index: int, level: float, seconds: float) -> bool:
        """Whether microphone 0 or 1, which has had this level in dB for `seconds`, hears its own person."""
        own, other = self._microphones[index], self._microphones[1 - index]
        own.level, own.envelope = level, max(level, own.envelope - _DECAY * seconds)
        own.peak = max(level, own.peak - _PEAK_DECAY * seconds)
        own.unheard, other.unheard = 0.0, other.unheard + seconds
        if other.unheard > _GONE_SECONDS:
            other.level = other.envelope = other.peak = _SILENT
        own.noise = max(min(level, own.noise + _NOISE_RISE * seconds), _SILENT + 2 * _OVER_NOISE)
        _learn(own, other, seconds)
        if level > max(other.envelope + own.bleed + _OVER_BLEED, own.noise + _OVER_NOISE):
            own.hold = min(own.hold + _HOLD_PER_SECOND * seconds, _LONGEST_HOLD)
        else:
            own.hold = max(own.hold - seconds, 0) if own.speaks else 0
        is_proven = own.hold > _PROVEN_HOLD or level > other.peak + own.bleed + _OVER_BLEED
        own.speaks = own.hold > 0 and (own.speaks or is_proven)
        return own.speaks

    def apply(self, index: int, samples: NDArray[np.float32], sample_rate: int) -> NDArray[np.float32]:
        """The samples, or silence while they have no more than the other person's voice."""
        if not len(samples):
            return samples
        own, other = self._microphones[index], self._microphones[1 - index]
        level = 10 * math.log10(float(samples.var()) + 10 ** (_SILENT / 10))
        speaks = self.speaks(index, level, len(samples) / sample_rate)
        is_open = speaks or (not own.hold and other.envelope < other.noise + _OVER_NOISE)
        before, own.gain = own.gain, float(is_open)
        if before == own.gain:
            return samples if is_open else np.zeros_like(samples)
        return samples * np.linspace(before, own.gain, len(samples), dtype=np.float32)


def _learn(own: _Microphone, other: _Microphone, seconds: float) -> None:
    is_near_peak = other.level > max(other.envelope - _NEAR_PEAK, other.noise + 2 * _OVER_NOISE)
    # The difference between the microphones' gains is half the difference between their bleeds.
    if not is_near_peak or own.envelope - other.envelope > (own.bleed - other.bleed) / 2:
        return
    own.evidence += seconds
    step = _QUANTILE - (own.level - other.envelope < own.bleed)
    rate = _FIRST_RATE if own.evidence < 1 else _RATE_IN_OVERLAP if own.hold and step > 0 else _RATE
    own.bleed = max(min(own.bleed + rate * seconds * step, _LOUDEST_SUM - other.bleed), _FAINTEST_BLEED)
