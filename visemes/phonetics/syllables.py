"""Groups phones into syllables, by the maximal onset principle."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import ArrayLike

from ..core import lib, pointer, size
from .phones import PHONE_INDEX, PHONES, Manner, Phone


class Role(IntEnum):
    ONSET = size("ONSET")
    NUCLEUS = size("NUCLEUS")
    CODA = size("CODA")
    PAUSE = size("PAUSE")


# Pairs that can begin a syllable in any of our languages. Any one consonant can, but for ŋ.
_CLUSTERS = {
    "ɹ ɾ r ʁ": "p b t d k ɡ f v θ ʃ",
    "l": "p b k ɡ f s",
    "w ɥ": "p b t d k ɡ f θ s x m n l r ɾ ʁ",
    "j": "p b t d k ɡ f v θ s x h m n l r ɾ",
    "p t k": "s",
}
_PAIRS = frozenset((a, b) for seconds, firsts in _CLUSTERS.items() for a in firsts.split() for b in seconds.split())


def _usual_role(phone: Phone) -> Role:
    consonant = Role.CODA if phone.symbol == "ŋ" else Role.ONSET
    return {Manner.VOWEL: Role.NUCLEUS, Manner.SILENCE: Role.PAUSE}.get(phone.manner, consonant)


_ROLES = np.array([_usual_role(phone) for phone in PHONES], np.float32)
_IS_CLUSTER = np.array([[(first.symbol, second.symbol) in _PAIRS for second in PHONES] for first in PHONES], np.float32)


def tables() -> dict[str, ArrayLike]:
    return {"syllable_roles": _ROLES, "syllable_clusters": _IS_CLUSTER}


def syllabify(symbols: Sequence[str]) -> tuple[list[Role], list[int]]:
    """The role of each phone, and the number of its syllable. A pause counts as a syllable.

    Vowels side by side share a nucleus, since a recognizer hears one long vowel as several. Consonants at the open
    end of a live stream are taken for an onset where they can be one, as a vowel is most likely to come next.
    """
    phones = np.array([PHONE_INDEX[symbol] for symbol in symbols], np.int32)
    roles, syllables = np.empty_like(phones), np.empty_like(phones)
    rules = pointer(_ROLES), pointer(_IS_CLUSTER), len(PHONES)
    lib.stage_syllabify(*rules, pointer(phones), len(phones), pointer(roles), pointer(syllables))
    return [Role(role) for role in roles.tolist()], syllables.tolist()
