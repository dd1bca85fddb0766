"""Checks what learners type and choose, and says when two spellings are the same."""

import re
import unicodedata

import visemes
from visemes.phonetics.languages import SCORED_LANGUAGES

from .refusals import TutorError

LANGUAGES = SCORED_LANGUAGES
MAX_CHARACTERS = 300
MAX_NAME_CHARACTERS = 80


def check_language(lang: object) -> str:
    if not isinstance(lang, str) or lang not in LANGUAGES:
        raise visemes.InputError(f"lang must be one of {', '.join(LANGUAGES)}.")
    return lang


def check_accent(accent: str | None, lang: str) -> str | None:
    known = visemes.LANGUAGE_ACCENTS.get(lang, ())
    if accent is not None and accent not in known:
        fix = f"be {' or '.join(known)}" if known else "be left out"
        raise visemes.InputError(f"With lang {lang}, accent must {fix}.")
    return accent


def check_text(text: object) -> str:
    """The sentence as it is scored and stored."""
    if not isinstance(text, str) or not has_words(text):
        raise TutorError("The text has no words. Type a word or a sentence.", "no-words")
    if len(line := tidy(text)) > MAX_CHARACTERS:
        message = f"The text is over the limit of {MAX_CHARACTERS} characters. Practise it in parts."
        raise TutorError(message, "long-text", most=MAX_CHARACTERS)
    return line


def check_name(learner: str) -> str:
    name = tidy(learner)
    if not 0 < len(name) <= MAX_NAME_CHARACTERS:
        message = f"A learner's name must have 1 to {MAX_NAME_CHARACTERS} characters."
        raise TutorError(message, "bad-name", most=MAX_NAME_CHARACTERS)
    return name


def has_words(text: str) -> bool:
    return any(map(str.isalnum, text))


def tidy(text: str) -> str:
    """One line, without control characters, and the same however its accents were typed."""
    kept = "".join(it for it in text if it.isspace() or unicodedata.category(it) not in ("Cc", "Cs"))
    return " ".join(unicodedata.normalize("NFC", kept).split())


def name_key(name: str) -> str:
    """Names that differ only in capitals, width or invisible characters are one learner. Accents count.

    Keys are stored, so a change here needs a migration.
    """
    visible = "".join(it for it in name if unicodedata.category(it) != "Cf")
    return tidy(unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", visible).casefold()))


def sentence_key(text: str) -> str:
    """The text without capitals and punctuation, in which a transcript may differ from its sentence."""
    return " ".join("".join(it if it.isalnum() else " " for it in tidy(text).casefold()).split())


def natural_order(name: str) -> list[str | int]:
    """A sort key that puts "week 2" before "Week 10", and "Álvaro" before "Bea"."""
    letters = "".join(it for it in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(it))
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", letters))]


def bare(word: str) -> str:
    return re.sub(r"^\W+|\W+$", "", word).lower()
