"""Streaming pitch and energy. The loop is in kernel/pitch.c, and its tables are made here."""

from functools import cache
from typing import Any

import numpy as np

from ..kernel import lib, new_struct, pointer
from ..kernel.spectrum import CIRCLE
from ..util.arrays import Floats
from ..util.timing import HOP
from .band import BAND_DELAY, BAND_HOP, BAND_RATE, DECIMATION, band_taps
from .periodicity import periodicity_tables
from .windows import hann

# The pitch window is 55 ms, three periods of the lowest voice, and needs this lookahead to be centred.
CENTRED_LOOKAHEAD = 3
REACH = (CENTRED_LOOKAHEAD * HOP - BAND_DELAY) // DECIMATION
ENERGY_REACH = 3 * HOP // 2


@cache
def _tables(lookahead: int) -> Any:
    # The band's samples after the moment, and the input's.
    ahead = min(max((lookahead * HOP - BAND_DELAY) // DECIMATION, BAND_HOP), REACH)
    input_ahead = ahead * DECIMATION + BAND_DELAY
    span = ENERGY_REACH + input_ahead
    input_length = span + max(lookahead - CENTRED_LOOKAHEAD, 0) * HOP
    if input_length > lib.LONGEST_PITCH_INPUT:
        raise ValueError(f"cannot look {lookahead} hops ahead")
    whole = hann(lib.SEGMENT, peak=REACH, rise=REACH, fall=ahead)
    return new_struct(
        "PitchTables",
        input_length=input_length,
        segment_length=REACH + ahead,
        band_start=span - (HOP - DECIMATION) - lib.BAND_TAPS,
        band_taps=band_taps()[::-1],
        band_rate=BAND_RATE,
        energy_window=hann(
            lib.ENERGY_WINDOW, peak=ENERGY_REACH, rise=ENERGY_REACH, fall=min(ENERGY_REACH, input_ahead)
        ),
        centre_window=hann(lib.SEGMENT, peak=REACH, rise=BAND_HOP, fall=BAND_HOP),
        whole_window=whole,
        **periodicity_tables(whole),
    )


class PitchTracker:
    """Pitch and energy for the moment `lookahead` hops before the end of each hop.

    With a lookahead under 3 the windows are lopsided. Under 2 the moment is the freshest there is, 12.5 ms back.
    """

    def __init__(self, lookahead: int) -> None:
        self._structs = new_struct("PitchTracker"), _tables(lookahead), CIRCLE

    def push(self, samples: Floats) -> tuple[Floats, Floats]:
        """(frames * HOP,) at SAMPLE_RATE -> (frames,) pitch in Hz or 0, and (frames,) energy in dBFS from -100."""
        frames = len(samples) // HOP
        pitch, energy = np.empty(frames, np.float32), np.empty(frames, np.float32)
        lib.track_pitch(*self._structs, pointer(samples), frames, pointer(pitch), pointer(energy))
        return pitch, energy
