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
class ReadingRules:
    """How a language reads what is not written in words. Numbers are spelled out by the Unicode CLDR's rules.

    A table is like "km: kilomètre, kilomètres; m: mètre, mètres". Amounts have a singular and a plural. Anything else
    has its readings, the usual one first.
    """

    # The CLDR's rule sets: for a bare number, for one before a noun, before a feminine noun, and any others.
    cardinals: str
    # A table from what follows an ordinal's digits to its rule sets. The first also serves monarchs and fractions.
    ordinals: str
    # A full stop after digits makes an ordinal after these words, or before a month.
    before_dotted_ordinals: str = ""
    years: str = "numbering"
    hours: str = "cardinal-feminine"
    # Whether decimals are said digit by digit.
    spells_decimals: bool = False
    months: str
    # Forms with commas between them. {day} is a cardinal, {nth} an ordinal, and {first} an ordinal for the first alone.
    dates: str
    # Likewise, with {hour} and {minute}, and then for a full hour.
    times: str
    full_hours: str
    # Likewise, with {whole}, {currency}, {cents} and {cent_name}.
    prices: str
    # A higher Roman numeral is a cardinal, as in "Louis XIV".
    last_ordinal_numeral: int = 100
    fractions: str
    abbreviations: str
    abbreviations_before_numbers: str
    units: str
    currencies: str
    cents: str
    scales: str
    # The names of units, currencies and scales that are feminine.
    feminine: str
    # The word between "million" and its noun, and any form that joins a vowel.
    after_million: str = ""
    symbols: str
    marks: str
    # Words after which a single letter may be a Roman numeral.
    before_numerals: str


@dataclass(frozen=True, kw_only=True)
class TextSupport:
    """What `align` and `say` need of a language."""

    espeak_voice: str
    # docs/reference/speech.md gives the licence of each.
    piper_voice: str
    # With these, a voice is told each word's phones. Without, it is given the spelling, and keeps eSpeak NG's detail.
    mnemonics: str | None = None
    # None where the grammar of numbers needs code of its own, in visemes/text/reading.
    reading: ReadingRules | None = None
    # Words that eSpeak NG misreads alone, each followed by its IPA.
    exceptions: str = ""
    # Whether a word's last sound depends on the next word.
    has_liaison: bool = False
    # eSpeak NG's voices for other accents.
    other_voices: tuple[str, ...] = ()
    # A word is transcribed before this noun, to find its unstressed form.
    noun: str
    # Each other accent, as the phones that it replaces, or with "" drops.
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
