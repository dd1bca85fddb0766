"""What two microphones in one room hear of a conversation."""

import numpy as np

RATE = 16_000
HOP = RATE // 100


def conversation(first, second):
    """Each takes a turn with each of their sentences, but they say the last at once.

    It gives the two clean voices, and who speaks in each 10 ms: 0, 1, 2 for both, or -1.
    """
    parts, who, pause = [], [], np.zeros((2, 30 * HOP), np.float32)
    levelled = [[0.05 * it[: len(it) // HOP * HOP] / it.std() for it in sentences] for sentences in (first, second)]
    for turn in zip(levelled[0][:-1], levelled[1][:-1], strict=True):
        for person, sentence in enumerate(turn):
            parts += [pause, np.outer(np.eye(2)[person], sentence)]
            who += [-1] * 30 + [person] * (len(sentence) // HOP)
    length = min(len(levelled[0][-1]), len(levelled[1][-1]))
    parts += [pause, np.stack([sentences[-1][:length] for sentences in levelled])]
    who += [-1] * 30 + [2] * (length // HOP)
    return np.concatenate(parts, axis=1).astype(np.float32), np.array(who)


def heard(voices, *, bleed_db, gain_db=0):
    """The other voice arrives 5 ms late, and half of its power is reverberation of 0.4 s. The second has the gain."""
    random, times = np.random.default_rng(0), np.arange(int(0.4 * RATE)) / RATE
    microphones = []
    for own, other in (voices, voices[::-1]):
        room = random.normal(size=len(times)) * 10 ** (-3 * times / 0.4) * (times > 0.01)
        room /= np.linalg.norm(room)
        room[RATE // 200] = 1
        size = len(own) + len(room)
        bleed = np.fft.irfft(np.fft.rfft(other, size) * np.fft.rfft(room, size), size)[: len(own)] / np.sqrt(2)
        microphones.append(own + 10 ** (bleed_db / 20) * bleed + random.normal(0, 2e-4, len(own)))
    return (np.array(microphones) * [[1], [10 ** (gain_db / 20)]]).astype(np.float32)


def gated(gate, microphones, *, late_frames=0):
    """The second microphone's sound reaches the gate late, as from another desk."""
    pieces, passed = microphones.reshape(2, -1, HOP), [[], []]
    for frame in range(pieces.shape[1] + late_frames):
        for index, at in enumerate((frame, frame - late_frames)):
            if 0 <= at < pieces.shape[1]:
                passed[index].append(gate.apply(index, pieces[index, at], RATE))
    return np.array(passed).reshape(2, -1)
