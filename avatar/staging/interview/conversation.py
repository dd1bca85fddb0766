"""Finds an interview's people and their turns. docs/reference/video.md lists the sources, most reliable first."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

import visemes
from visemes import WordSpan

from .microphones import Microphone, levels_of, stereo_pair, turns_from
from .turns import Person, Turns, are_numbered, cast, known_voices, labelled, person_of, with_speakers


def conversation(
    whole: Microphone,
    microphones: Sequence[Microphone],
    words: Sequence[WordSpan],
    titles: list[str],
    profiles: Sequence[visemes.Profile | None],
    frames: int,
) -> tuple[list[Person], Turns, Sequence[Microphone], list[WordSpan]]:
    """The people, their turns, their own microphones if they have any, and the words with each speaker's name."""
    speech = labelled(((word.start, word.end, word.speaker) for word in words), frames)
    has_names = len(speech) > 1 and not are_numbered(speech)
    unlabelled = [replace(word, speaker=None) for word in words]
    if microphones:
        turns = turns_from(levels_of(microphones, frames))
    elif not has_names:
        microphones, turns = stereo_pair(whole, frames)
    if microphones:
        people = _at_microphones(speech if has_names else {}, titles, turns)
        return people, turns, microphones, with_speakers(words if has_names else unlabelled, people, turns)
    if len(speech) < len(titles):
        speech, words = _diarized(whole, known_voices(profiles), len(titles), frames), unlabelled
    people, turns = cast(speech, titles)
    return people, turns, (), with_speakers(words, people, turns)


def _diarized(whole: Microphone, known: Mapping[str, visemes.Profile], count: int, frames: int) -> dict[str, Turns]:
    heard = visemes.diarize(whole.path, channel=whole.channel, count=count, speakers=known)
    speech = labelled(((turn.start, turn.end, turn.speaker) for turn in heard), frames)
    if len(speech) < count:
        voices = "only one voice is" if speech else "no voice is"
        fix = "label the speakers in a script, or give a channel for each"
        warnings.warn(f"{whole.path}: {voices} heard; if two people speak, {fix}", stacklevel=4)
    return speech or {"Speaker 1": np.zeros(frames, bool)}


def _at_microphones(speech: Mapping[str, Turns], titles: list[str], turns: Turns) -> list[Person]:
    """A script's label belongs to the microphone that hears most of its words."""
    shares = {label: (turns & own).sum(axis=1) for label, own in speech.items()}
    people = []
    for index, title in enumerate(titles):
        own = {label: share[index] for label, share in shares.items() if share.argmax() == index}
        people.append(person_of(max(own, key=own.__getitem__, default=""), title, index + 1))
    return people
