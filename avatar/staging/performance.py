"""From a recording and its cues to a track for each character."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

import visemes
from visemes import FPS, InputError, Track, WordSpan

from .cues.cue import Cue, TimedCue, changes, cues_of, times_of, tokens
from .emotions import Style, styles_shown, with_cued
from .interview.conversation import conversation
from .interview.microphones import GatedAudio, Microphone, seconds_of
from .interview.turns import Person, Turns, frames_of, main_speaker, speaking


@dataclass(frozen=True, kw_only=True)
class Performance:
    """Each of `people` has a track in which only that person speaks. `words` has everyone's words, with speakers."""

    people: Sequence[Person]
    tracks: Sequence[Track]
    words: Sequence[WordSpan] = ()
    cues: Sequence[TimedCue] = field(default=(), repr=False)

    @property
    def duration(self) -> float:
        return self.tracks[0].duration

    def speaking(self) -> Turns:
        frames = int(self.duration * FPS) + 1
        return np.array([np.resize(speaking(track), frames) for track in self.tracks])

    def pitches(self) -> list[float]:
        """Each person's median pitch, in Hz. It is 0 for a person who never speaks."""
        voiced = (track.pitch[track.pitch > 0] for track in self.tracks)
        return [float(np.median(pitch)) if len(pitch) else 0.0 for pitch in voiced]

    def captions(self, **options: Any) -> list[visemes.formats.Caption]:
        """As `visemes.formats.captions`, but none where no words are known."""
        return (
            visemes.formats.captions(replace(self.tracks[0], words=list(self.words)), **options) if self.words else []
        )

    def coloured(self, captions: Iterable[visemes.formats.Caption]) -> list[visemes.formats.Caption]:
        """The given captions, with those of the second person to speak in yellow."""
        captions, turns = list(captions), self.speaking()
        owners = [main_speaker(turns, caption.start, caption.end) for caption in captions]
        first = next((person for person in owners if person is not None), None)
        return [
            caption if person in (first, None) else replace(caption, colour=caption.colour or "yellow")
            for caption, person in zip(captions, owners, strict=True)
        ]

    def cued(self, cues: Iterable[Cue], *, seconds: float = 0) -> "Performance":
        """A copy with more cues.

        `seconds` is the video's length, if it outlasts the sound. Emotion cues have no effect here, and must be given
        to `perform`.
        """
        timed = _timed(list(cues), self.people, self.speaking(), self.words, max(self.duration, seconds))
        return replace(self, cues=[*self.cues, *timed])


def perform(
    recording: str | os.PathLike[str],
    track: Track | None = None,
    *,
    people: int | str | Sequence[str] = 1,
    cues: Iterable[Cue] = (),
    microphones: Sequence[Microphone] = (),
    profiles: Sequence[visemes.Profile | None] = (),
    track_file: str | os.PathLike[str] | None = None,
    keep_emotion: bool = True,
    channel: int | None = None,
    seed: int = 0,
    **acting: Any,
) -> Performance:
    """Gives one or two `people` their turns and their cues. Each may be named, as "Name" or "Name|Role".

    `track` has the words and phones of the whole recording. With one person and no cued emotion it is played as it
    is. Otherwise the faces are made afresh, with its emotion if `keep_emotion`. BVH files lie beside `track_file`.
    `microphones` and `profiles` have one for each person. The other keywords are those of `visemes.animate`.
    """
    titles = [""] * people if isinstance(people, int) else [people] if isinstance(people, str) else list(people)
    if len(titles) not in (1, 2) or len(microphones) not in (0, len(titles)) or len(profiles) > len(titles):
        counts = f"{len(titles)} people, {len(microphones)} microphones and {len(profiles)} profiles"
        raise InputError(f"there are {counts}; give one or two people, and no microphones or one for each")
    whole = Microphone(recording, channel)
    seconds = track.duration if track else max(map(seconds_of, microphones or [whole]))
    words, frames = track.words if track else [], int(seconds * FPS) + 1
    if len(titles) == 1:
        cast, turns = [Person("", titles[0])], np.ones((1, frames), bool)
    else:
        cast, turns, microphones, words = conversation(whole, microphones, words, titles, profiles, frames)
    marked = list(cues_of(track, Path(track_file) if track_file else None)) if track else []
    timed = [one for some in (marked, list(cues)) for one in _timed(some, cast, turns, words, seconds)]

    def animated(index: int) -> Track:
        profile = profiles[index] if index < len(profiles) else acting.get("speaker")
        known = (*visemes.EXPRESSIONS, *(profile.styles if profile else ()))
        usual: list[tuple[float, Style]] = [(0, acting.get("style"))]
        if track and keep_emotion and acting.get("style") is None:
            usual = styles_shown(track, turns[index], known)
        styles = with_cued(usual, changes(timed, "emotion", index), known)
        settings: dict[str, Any] = acting | {"speaker": profile, "seed": seed + index}
        settings |= {"style": styles[0][1], "style_changes": styles}
        # Where both speak at once, a person's own microphone is more reliable than the phones of the mix.
        if track and not microphones and (said := [span for span in track.phones if span.phone != "sil"]):
            settings["phones"] = [span for span in said if main_speaker(turns, span.start, span.end) == index]
        with GatedAudio(microphones[index] if microphones else whole, turns[index], seconds) as audio:
            made = visemes.animate(audio, **settings)
        own = [word for word in words if len(cast) == 1 or word.speaker == cast[index].name]
        return replace(made, words=own)

    is_final = len(cast) == 1 and not changes(timed, "emotion")
    tracks = [track] if track and is_final else [animated(index) for index in range(len(cast))]
    return Performance(people=cast, tracks=tracks, words=words, cues=timed)


def _timed(
    cues: Sequence[Cue], people: Sequence[Person], turns: Turns, words: Sequence[WordSpan], seconds: float
) -> Iterator[TimedCue]:
    for cue, time in zip(cues, times_of(cues, words), strict=True):
        if len(people) == 1 and (cue.action, cue.value) in (("shot", "both"), ("gaze", "partner")):
            cue.refuse(f"the {cue.action} {cue.value!r} needs two characters; add --interview")
        addressed = _people_for(cue, time, people, turns, words)
        if time >= seconds > 0:
            what = getattr(cue.value, "name", cue.value)
            late = f"{what} at {time:g} s is left out, since the recording ends at {seconds:.1f} s"
            # A spreadsheet reads 1:05 as one hour and five minutes.
            if cue.place and not time % 60 and time / 60 < seconds:
                late += "; in a spreadsheet, write 1:05 as 0:01:05"
            warnings.warn(f"{cue.place}: {late}" if cue.place else late, stacklevel=2)
        else:
            yield from (TimedCue(time, person, cue) for person in addressed)


def _people_for(
    cue: Cue, time: float, people: Sequence[Person], turns: Turns, words: Sequence[WordSpan]
) -> Sequence[int | None]:
    """The people whom a cue is for. An emotion, gaze or motion that names nobody is for the current or next speaker."""
    who, is_personal = str(cue.who).strip(), cue.action in ("emotion", "gaze", "motion")
    numbered = [index for index in range(len(people)) if who == str(index + 1)]
    named = numbered or [index for index, person in enumerate(people) if person.answers_to(who)]
    if not who and is_personal:
        start = frames_of(time, time).start
        first = (start + turns[:, start:].any(axis=0).argmax()) / FPS if turns[:, start:].size else time
        return [main_speaker(turns, first, first + 0.5) or 0]
    if not who or tokens(who) in (["both"], ["all"]):
        return range(len(people)) if is_personal else [None]
    # One character speaks every part of a script.
    if len(people) == 1 and (named or any(Person(word.speaker or "").answers_to(who) for word in words)):
        return [0]
    if len(named) != 1:
        known = [*(person.name for person in people if person.name), *map(str, range(1, len(people) + 1))]
        cause = "names both people" if named else "is nobody in this video"
        cue.refuse(f"{who[:60]!r} {cause}; give one of {', '.join(known)}, and put quotes around a value with a comma")
    return named
