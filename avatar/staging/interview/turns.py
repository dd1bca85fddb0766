"""Speakers' turns, and which person on screen each speaker is."""

import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes import FPS, WordSpan

from ..cues.cue import tokens

# (people, frames): whose speech each frame of a recording may hold.
Turns = NDArray[np.bool_]

# The edges of words and of diarized turns are uncertain, so a turn takes in this much of the silence around it.
_MARGIN = 0.4
_UNNAMED = re.compile(r"(speaker|spk|s|voice)?[ _-]*\d+|speaker[ _-]\w", re.IGNORECASE)


@dataclass(frozen=True)
class Person:
    """`label` is the speaker's label in the words.

    `title` is shown on screen, as "Name" or "Name|Role", if not empty.
    """

    label: str
    title: str = ""

    @property
    def name(self) -> str:
        return name_in(self.title) or self.label

    def answers_to(self, name: str) -> bool:
        return is_same_name(name, self.name) or is_same_name(name, self.label)


def name_in(title: str) -> str:
    return title.partition("|")[0].strip()


def is_same_name(one: str, other: str) -> bool:
    """Whether one name is part of the other, since a script may call Ana Ruiz ANA or RUIZ."""
    shorter, longer = sorted((set(tokens(one)), set(tokens(other))), key=len)
    return bool(shorter) and shorter <= longer


def frames_of(start: float, end: float) -> slice:
    first = max(round(start * FPS), 0)
    return slice(first, max(round(end * FPS), first + 1))


def labelled(spans: Iterable[tuple[float, float, str | None]], frames: int) -> dict[str, NDArray[np.bool_]]:
    """Each speaker's frames, in order of first speech. A pause within a turn is part of it."""
    turns: list[tuple[float, float, str | None]] = []
    for start, end, label in spans:
        if turns and turns[-1][2] == label:
            start, end = turns[-1][0], max(end, turns.pop()[1])
        turns.append((start, end, label))
    speech = {label: np.zeros(frames, bool) for _, _, label in turns}
    for start, end, label in turns:
        speech[label][frames_of(start, end)] = True
    everyone = np.array(list(speech.values())).reshape(len(speech), frames)
    for _ in range(round(_MARGIN * FPS)):
        for own in everyone:
            own |= (np.r_[False, own[:-1]] | np.r_[own[1:], False]) & ~everyone.any(axis=0)
    return {label: own for label, own in zip(speech, everyone, strict=True) if label}


def known_voices(profiles: Sequence[visemes.Profile | None]) -> dict[str, visemes.Profile]:
    """The people's voice prints, under the labels by which `cast` knows them."""
    return {_voice(place): it for place, it in enumerate(profiles) if it and visemes.has_voice_print(it)}


def _voice(place: int) -> str:
    return f"Voice {place + 1}"


def are_numbered(labels: Iterable[str]) -> bool:
    """Whether all the labels are like "Speaker 1", which diarization gives, and are not a script's names."""
    return all(map(_UNNAMED.fullmatch, labels))


def cast(speech: dict[str, NDArray[np.bool_]], titles: Sequence[str]) -> tuple[list[Person], Turns]:
    """Assigns a speaker to each position on screen: the one with its voice print, or the one whom its title names.

    The remaining positions go to the speakers who say most, in the order in which they first speak.
    """
    labels: list[str | None] = []
    for place, name in enumerate(map(name_in, titles)):
        named = [it for it in speech if it not in labels and (it == _voice(place) or is_same_name(it, name))]
        labels.append(max(named, key=lambda label: len(tokens(label)), default=None))
    others = [label for label in speech if label not in labels]
    chosen = sorted(others, key=lambda label: -speech[label].sum())[: labels.count(None)]
    waiting = [label for label in others if label in chosen]
    people = [
        person_of(label or (waiting.pop(0) if waiting else ""), title, number)
        for number, (label, title) in enumerate(zip(labels, titles, strict=True), 1)
    ]
    if unseen := [label for label in others if label not in chosen]:
        shown = " and ".join(person.name for person in people)
        warnings.warn(f"{shown} are shown, and {', '.join(unseen)} only heard; choose with --name", stacklevel=2)
    silent = np.zeros_like(next(iter(speech.values())))
    return people, np.array([speech.get(person.label, silent) for person in people])


def person_of(label: str, title: str, number: int) -> Person:
    """Without a title, a label that is a name serves as one."""
    if not title and label and not _UNNAMED.fullmatch(label):
        title = label.title() if label.isupper() else label
    return Person(label or f"Speaker {number}", title)


def main_speaker(turns: Turns, start: float, end: float) -> int | None:
    """Who speaks most in that time."""
    shares = turns[:, frames_of(start, end)].sum(axis=1)
    return int(shares.argmax()) if shares.any() else None


def with_speakers(words: Sequence[WordSpan], people: Sequence[Person], turns: Turns) -> list[WordSpan]:
    """Each word under its person's name. A word that has no speaker goes to whoever has the turn."""
    names, named, last = {person.label: person.name for person in people}, [], people[0].name
    for word in words:
        if word.speaker:
            last = names.get(word.speaker, word.speaker)
        elif (index := main_speaker(turns, word.start, word.end)) is not None:
            last = people[index].name
        named.append(replace(word, speaker=last))
    return named


def speaking(track: visemes.Track) -> NDArray[np.bool_]:
    """Whether the track has a phone other than silence, for each frame at 100 frames a second."""
    frames = np.zeros(int(track.duration * FPS) + 1, bool)
    for span in track.phones:
        if span.phone != "sil":
            frames[frames_of(span.start, span.end)] = True
    return frames
