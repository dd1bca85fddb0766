"""A whole recording to a track."""

from collections.abc import Mapping, Sequence

from ..animation.curves import CURVES
from ..animation.track import PhoneSpan, Track, moving_curves
from ..audio.sources import Audio, opened
from ..gestures import Gestures
from ..style import Feeling, Profile
from ..util.checks import delay_frames
from ..util.threads import one_thread
from ..util.timing import MAX_DELAY
from .engine import Block, Engine
from .listeners import Knowing, Recognizing
from .phone_spans import covering, from_labels
from .stream import Stream

_STEPS_AT_ONCE = 200


def animate(
    audio: Audio,
    *,
    sample_rate: int | None = None,
    delay: float | None = None,
    phones: Sequence[PhoneSpan] | None = None,
    gestures: Gestures = Gestures(),
    seed: int = 0,
    speaker: Profile | None = None,
    style: Mapping[str, float] | None = None,
) -> Track:
    """Animates an audio file, or an array of mono samples at `sample_rate`.

    With `delay`, in seconds, the track is exactly what an `Animator` gives live. Without, it is more accurate and
    is made several times faster. `phones`, in order of time, take the place of the recognizer.
    `speaker` knows this voice's styles, and a `style`, such as {"happy": 0.8}, takes the place of those heard.
    """
    lag = delay_frames(MAX_DELAY if delay is None else delay)
    listener = Recognizing(lag) if phones is None else Knowing(phones, lag)
    feeling = Feeling(speaker, style, delay=lag, whole=delay is None)
    with opened(audio, sample_rate) as (chunks, rate), one_thread():
        engine = Engine(rate, lag, listener, gestures, seed, feeling)
        stream = Stream(engine, rate, _STEPS_AT_ONCE if delay is None else 1)
        blocks = [Block.joined(made) for chunk in chunks if (made := stream.push(chunk))]
        whole = Block.joined([*blocks, *stream.finish()])
    styles = feeling.show_ahead(whole.styles, gestures.emotion, whole.values) if delay is None else whole.styles
    frames, duration = stream.frames_in, stream.samples_in / rate
    return Track(
        duration=duration,
        delay=delay,
        phones=list(from_labels(whole.labels[:frames], duration) if phones is None else covering(phones, duration)),
        curves=moving_curves(CURVES, whole.values[:frames]),
        pitch=whole.pitch[:frames],
        energy=whole.energy[:frames],
        style=feeling.overall(),
        style_curves=moving_curves(feeling.names, styles[:frames]),
    )
