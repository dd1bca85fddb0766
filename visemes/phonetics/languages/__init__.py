"""The one list of languages. The commands, the server and the pages all take theirs from it."""

import re

from .basque import BASQUE
from .english import ENGLISH
from .french import FRENCH
from .german import GERMAN
from .italian import ITALIAN
from .language import Language, ReadingRules, TextSupport
from .portuguese import PORTUGUESE
from .spanish import SPANISH

__all__ = [
    "LANGUAGES",
    "SCORED_LANGUAGES",
    "TEXT_LANGUAGES",
    "Language",
    "ReadingRules",
    "TextSupport",
    "language_code",
    "primary_language",
]

# By code, in the order of the menus.
LANGUAGES = {language.code: language for language in (ENGLISH, SPANISH, BASQUE, FRENCH, GERMAN, ITALIAN, PORTUGUESE)}
# Those that `align` and `say` know well. They take eSpeak NG's others too.
TEXT_LANGUAGES = {code: language.text for code, language in LANGUAGES.items() if language.text}
# Those that `score` and the trainer take.
SCORED_LANGUAGES = tuple(code for code, language in LANGUAGES.items() if language.is_scored)


def primary_language(tag: str) -> str:
    """The first part of a language tag, in small letters: "pt" for "pt-BR" or "pt_BR"."""
    return re.split(r"[-_ (]", tag.strip().casefold())[0]


def language_code(written: str) -> str:
    """From a code, a locale or a name, such as "PT", "pt_BR" or "Português". Whether it is known is not checked."""
    first = primary_language(written)
    named = (it.code for it in LANGUAGES.values() if first in (it.name.casefold(), it.native_name.casefold()))
    return next(named, first)
