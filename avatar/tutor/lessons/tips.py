"""How each sound is made."""

from dataclasses import dataclass

import visemes

from ..texts import check_language
from .shipped import shipped

# The languages that the tips and the page are written in.
PAGE_LANGUAGES = ("en", "es", "eu")


@dataclass(frozen=True)
class Tip:
    example: str  # a word that has the sound, or empty if the language lacks it
    how: str


def load_tips(lang: str, *, written_in: str = "en") -> dict[str, Tip]:
    """By IPA symbol. Other languages' sounds are there too, since a learner may be heard to make them."""
    if written_in not in PAGE_LANGUAGES:
        raise visemes.InputError(f"written_in must be one of {', '.join(PAGE_LANGUAGES)}.")
    english = shipped("tips", "avatar-tips")
    document = english if written_in == "en" else shipped(f"tips.{written_in}", "avatar-tips")
    examples = english["languages"][check_language(lang)]["examples"]
    instructions = document["tips"] | document["languages"][lang]["tips"]
    return {phone: Tip(examples.get(phone, ""), how) for phone, how in instructions.items()}
