"""The reductions and assimilations of fluent English, as rules on a dictionary's phones."""

import re
from collections.abc import Iterator

Phones = tuple[str, ...]

_CONSONANT = "(?:[pbtdkɡfvθðszʃʒmnŋ]|tʃ|dʒ)"
# A pattern, its replacement and its cost. Patterns see a word's phones with a space before and after each, then # and
# the first phone of the next word. The recognizer learnt from dictionary forms and leans toward them, so a change that
# most speakers make has a cost below 0.
_RULES = [
    (re.compile(pattern), replacement, cost)
    for pattern, replacement, cost in (
        (rf"({_CONSONANT}) ə(?= l (#|{_CONSONANT}))", r"\1", -4.0),  # little
        (rf"([tdszʃʒ]) ə(?= n (#|{_CONSONANT}))", r"\1", -2.0),  # button
        (rf"({_CONSONANT}) ə(?= m #)", r"\1", -1.0),  # bottom
        (rf"({_CONSONANT}) [td](?= #)", r"\1", 1.5),  # and, just
        (r"(\S) [sz](?= # [sʃ])", r"\1", -4.0),  # is so, this shop
        (r"(\S) [td](?= # [td])", r"\1", -4.0),  # had to, at church
        (r"(\S) d(?= # j)", r"\1 dʒ", 0.0),  # did you
        (r"(\S) t(?= # j)", r"\1 tʃ", 0.0),  # got you
        (r"^ h(?=( \S+){1,2} #)", "", 1.5),  # him, her
        (r"( [fj]) ɔ ɹ(?= #)", r"\1 ɚ", 0.0),  # for, your
        (r" ʊ ɹ(?= )", " ɚ", -1.0),  # sure
        (rf"( [ɑɔɛɪ]) ɹ(?= (#|{_CONSONANT}))", r"\1", 4.0),  # dark, in England or Boston
        (r" w ɑ(?= [ʃts])", " w ɔ", 0.0),  # wash, water
        (r"(\S ɪ) ŋ(?= #)", r"\1 n", 1.5),  # going
    )
]


def casual_forms(phones: Phones, following: str) -> Iterator[tuple[Phones, float]]:
    """A word's casual forms, each with its cost. `following` is the next word's first phone, if in the same phrase."""
    spelled = f" {' '.join(phones)} # {following}"
    for pattern, replacement, cost in _RULES:
        changed = pattern.sub(replacement, spelled)
        if changed != spelled:
            yield tuple(changed.partition("#")[0].split()), cost
