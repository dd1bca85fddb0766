"""What a language's module states, and the tables that several languages share."""

from collections.abc import Mapping
from dataclasses import dataclass

COMMON_PHONES = "sil p b t d k ɡ tʃ f s m n l w j i u"

# Substitutions. Each rule is an IPA symbol, followed by the phones that stand for it.
FIVE_VOWELS = "ɛ e, ɔ o, ɪ i, ʊ u, ɑ a, ɐ a, æ a, ʌ a, ɹ ɾ, aɪ a j, aʊ a w, eɪ e j, oɪ o j, ɔɪ o j, oʊ o w, eʊ e w"
# What a speaker of Spanish or Basque says for a sound that the language lacks, as in a foreign name.
IBERIAN_LOANS = "ə e, ɚ e ɾ, ɜ e ɾ, ɒ o, v b, ð d, z s, ŋ n, h x, ʒ ʝ, dʒ ʝ, ʁ r, ɥ w, y u, ø e, œ e"

# Each rule is a phone, followed by eSpeak NG's name for it. A phone that is not listed is its own name.
COMMON_MNEMONICS = "ɡ g, tʃ tS, ʃ S, θ T"
IBERIAN_MNEMONICS = f"{COMMON_MNEMONICS}, ɲ n^, ʎ l^, r R2, ɾ **"


@dataclass(frozen=True, kw_only=True)
class TextSupport:
    """What `align` and `say` need of a language, besides its rules for numbers in visemes/text/reading."""

    espeak_voice: str
    # docs/speech.md gives the licence of each.
    piper_voice: str
    mnemonics: str
    # A word is transcribed before this noun, to find its unstressed form.
    noun: str
    # Each other accent, as the phones that it replaces.
    accents: tuple[Mapping[str, str], ...] = ()
    # The text box's first text.
    greeting: str


@dataclass(frozen=True, kw_only=True)
class Language:
    code: str  # ISO 639-1
    name: str
    native_name: str
    phones: frozenset[str]
    # From IPA, as eSpeak NG and dictionaries write it, to the language's phones.
    substitutions: str
    text: TextSupport | None = None
    # Whether a reference matrix and a lesson are shipped.
    is_scored: bool = False
    # The same plain lines are recorded in every style, so that only the manner differs between takes.
    calibration_lines: tuple[str, ...] = ()
