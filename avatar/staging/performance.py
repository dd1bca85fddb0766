"""From a recording and its cues to a track for each character."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

import visemes
from visemes import FPS, InputError, Track, WordSpan

from .cues import Cue, TimedCue, changes, cues_of, times_of, tokens
from .microphones import GatedAudio, Microphone, are_apart, has_speech, levels_of, seconds_of, turns_from
from .turns import Person, Turns, cast, frames_of, labelled, owner, person_of, speaking, with_speakers

_Style = Mapping[str, float] | None
# A track's emotion is read this often. The face takes about this long to follow it.
_STYLE_STEP = 0.1
_AS_BEFORE = ("voice", "auto")


@dataclass(frozen=True, kw_only=True)
class Performance:
    """Each of `people` has a track, in which only they speak. `words` are everyone's, under their names."""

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
        """Each person's median, in Hz. It is 0 for one who never speaks."""
        voiced = (track.pitch[track.pitch > 0] for track in self.tracks)
        return [float(np.median(pitch)) if len(pitch) else 0.0 for pitch in voiced]

    def captions(self, **options: Any) -> list[visemes.formats.Caption]:
        """As `visemes.formats.captions`, but none where no words are known."""
        return (
            visemes.formats.captions(replace(self.tracks[0], words=list(self.words)), **options) if self.words else []
        )

    def coloured(self, captions: Iterable[visemes.formats.Caption]) -> list[visemes.formats.Caption]:
        """Captions that have their own times, with those of whoever speaks second in yellow."""
        captions, turns = list(captions), self.speaking()
        owners = [owner(turns, caption.start, caption.end) for caption in captions]
        first = next((person for person in owners if person is not None), None)
        return [
            caption if person in (first, None) else replace(caption, colour=caption.colour or "yellow")
            for caption, person in zip(captions, owners, strict=True)
        ]

    def cued(self, cues: Iterable[Cue], *, seconds: float = 0) -> "Performance":
        """With more cues, for a video that may last more `seconds` than the sound. Emotions belong in `perform`."""
        timed = _timed(list(cues), self.people, self.speaking(), self.words, max(self.duration, seconds))
        return replace(self, cues=[*self.cues, *timed])


def perform(
    recording: str | os.PathLike[str],
    track: Track | None = None,
    *,
    people: int | Sequence[str] = 1,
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
    titles = [""] * people if isinstance(people, int) else list(people)
    if len(titles) not in (1, 2) or len(microphones) not in (0, len(titles)) or len(profiles) > len(titles):
        counts = f"{len(titles)} people, {len(microphones)} microphones and {len(profiles)} profiles"
        raise InputError(f"there are {counts}; give one or two people, and no microphones or one for each")
    whole = Microphone(recording, channel)
    seconds = track.duration if track else max(map(seconds_of, microphones or [whole]))
    words, frames = track.words if track else [], int(seconds * FPS) + 1
    if len(titles) == 1:
        labels = {word.speaker for word in words}
        cast_, turns = [Person((labels.pop() if len(labels) == 1 else "") or "", titles[0])], np.ones((1, frames), bool)
    else:
        cast_, turns, microphones = _turns(whole, microphones, words, titles, profiles, frames)
        words = with_speakers(words, cast_, turns)
    marked = list(cues_of(track, Path(track_file) if track_file else None)) if track else []
    timed = [one for some in (marked, list(cues)) for one in _timed(some, cast_, turns, words, seconds)]

    def animated(index: int) -> Track:
        profile = profiles[index] if index < len(profiles) else None
        known = (*visemes.EXPRESSIONS, *(profile.styles if profile else ()))
        usual: list[tuple[float, _Style]] = [(0, acting.get("style"))]
        if track and keep_emotion and acting.get("style") is None:
            usual = _styles_shown(track, turns[index], known)
        styles = _styles(usual, changes(timed, "emotion", index), known)
        settings = acting | {"speaker": profile, "seed": seed + index, "style": styles[0][1], "style_changes": styles}
        # A microphone of one's own tells more than the phones do where both speak at once.
        if track and not microphones and (said := [span for span in track.phones if span.phone != "sil"]):
            settings["phones"] = [span for span in said if owner(turns, span.start, span.end) == index]
        with GatedAudio(microphones[index] if microphones else whole, turns[index], seconds) as audio:
            made = visemes.animate(audio, **settings)
        own = [word for word in words if len(cast_) == 1 or word.speaker == cast_[index].name]
        return replace(made, words=own)

    is_final = len(cast_) == 1 and not changes(timed, "emotion")
    tracks = [track] if track and is_final else [animated(index) for index in range(len(cast_))]
    return Performance(people=cast_, tracks=tracks, words=words, cues=timed)


def _turns(
    whole: Microphone,
    microphones: Sequence[Microphone],
    words: Sequence[WordSpan],
    titles: list[str],
    profiles: Sequence[visemes.Profile | None],
    frames: int,
) -> tuple[list[Person], Turns, Sequence[Microphone]]:
    """From the surest source that there is."""
    speech = labelled(((word.start, word.end, word.speaker) for word in words), frames)
    if not microphones and len(speech) > 1:
        return *cast(speech, titles), ()
    sides = microphones or _channels(whole)
    levels = levels_of(sides, frames)
    if microphones or (sides and are_apart(levels)):
        turns = turns_from(levels)
        if microphones or all(map(has_speech, sides, turns)):
            return _at_microphones(speech, titles, turns), turns, sides
    labels = [f"Voice {number + 1}" for number in range(len(titles))]
    known = {label: it for label, it in zip(labels, profiles, strict=False) if it and visemes.has_voice_print(it)}
    heard = visemes.diarize(whole.path, channel=whole.channel, count=len(titles), speakers=known)
    speech = labelled(((turn.start, turn.end, turn.speaker) for turn in heard), frames)
    if len(speech) < len(titles):
        voices = "only one voice is" if speech else "no voice is"
        fix = "label the speakers in a script, or give a channel for each"
        warnings.warn(f"{whole.path}: {voices} heard; if two people speak, {fix}", stacklevel=3)
    return *cast(speech or {"Speaker 1": np.zeros(frames, bool)}, titles, labels), ()


def _channels(whole: Microphone) -> list[Microphone]:
    with visemes.open_audio(whole.path, channel=whole.channel) as audio:
        is_stereo = len(next(audio.blocks(mix=False), ())) == 2
    return [Microphone(whole.path, channel) for channel in (1, 2)] if is_stereo else []


def _at_microphones(speech: Mapping[str, Any], titles: list[str], turns: Turns) -> list[Person]:
    """A script's label belongs to the microphone that hears most of its words."""
    shares = {label: (turns & own).sum(axis=1) for label, own in speech.items()} if len(speech) > 1 else {}
    people = []
    for index, title in enumerate(titles):
        own = {label: share[index] for label, share in shares.items() if share.argmax() == index}
        people.append(person_of(max(own, key=own.__getitem__, default=""), title, index + 1))
    return people


def _timed(
    cues: Sequence[Cue], people: Sequence[Person], turns: Turns, words: Sequence[WordSpan], seconds: float
) -> Iterator[TimedCue]:
    for cue, time in zip(cues, times_of(cues, words), strict=True):
        if len(people) == 1 and (cue.action, cue.value) in (("shot", "both"), ("gaze", "partner")):
            cue.refuse(f"the {cue.action} {cue.value!r} needs two characters; add --interview")
        whom = _whom(cue, time, people, turns, words)
        if time >= seconds > 0:
            what = getattr(cue.value, "name", cue.value)
            late = f"{what} at {time:g} s is left out, since the recording ends at {seconds:.1f} s"
            # A spreadsheet takes 1:05 for five past one.
            hint = "; in a spreadsheet, write 1:05 as 0:01:05" * (
                bool(cue.place) and not time % 60 and time / 60 < seconds
            )
            warnings.warn(f"{cue.place}{': ' * bool(cue.place)}{late}{hint}", stacklevel=2)
        else:
            yield from (TimedCue(time, person, cue) for person in whom)


def _whom(
    cue: Cue, time: float, people: Sequence[Person], turns: Turns, words: Sequence[WordSpan]
) -> Sequence[int | None]:
    """Unless it says, a cue for a character is for whoever speaks then, or next."""
    who, is_personal = str(cue.who).strip(), cue.action in ("emotion", "gaze", "motion")
    numbered = [index for index in range(len(people)) if who == str(index + 1)]
    named = numbered or [index for index, person in enumerate(people) if person.answers_to(who)]
    if not who and is_personal:
        start = frames_of(time, time).start
        first = (start + turns[:, start:].any(axis=0).argmax()) / FPS if turns[:, start:].size else time
        return [owner(turns, first, first + 0.5) or 0]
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


def _styles_shown(track: Track, own: Any, known: Sequence[str]) -> list[tuple[float, _Style]]:
    """What the track's face shows in this person's turns, as changes."""
    found: list[tuple[float, _Style]] = []
    for time in np.arange(0, max(track.duration, _STYLE_STEP), _STYLE_STEP).tolist():
        sample, is_own = round((time + _STYLE_STEP) * track.fps), own[frames_of(time, time)].any()
        curves = {name: curve for name, curve in track.style_curves.items() if is_own and name in known and len(curve)}
        style = {name: round(float(curve.take(sample, mode="clip").clip(0, 2)), 1) for name, curve in curves.items()}
        if not found or style != found[-1][1]:
            found.append((time, style))
    return found


def _styles(
    usual: list[tuple[float, _Style]], cued: list[tuple[float, TimedCue | None]], known: Sequence[str]
) -> list[tuple[float, _Style]]:
    """The usual style shows wherever no cued one holds."""
    wanted: dict[float, _Style] = {}
    for time, timed in cued:
        name, intensity = timed.cue.emotion(("neutral", *known, *_AS_BEFORE)) if timed else (_AS_BEFORE[0], 1.0)
        wanted[max(time, 0)] = None if name in _AS_BEFORE else {name: intensity}
    otherwise, styles, held, beneath = dict(usual), [], None, None
    for time in sorted(wanted.keys() | otherwise.keys()):
        held, beneath = wanted.get(time, held), otherwise.get(time, beneath)
        styles.append((time, beneath if held is None else held))
    return styles
