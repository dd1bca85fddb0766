"""Lists that are written as text: those that users type or paste, and the word lists in our own source."""

import re
import unicodedata


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def entries(text: str) -> tuple[str, ...]:
    """Each once. Commas, semicolons, tabs or line ends part them, and a spreadsheet's quotation marks are dropped."""
    lines = re.sub("[,;\t]", "\n", unicodedata.normalize("NFC", text).replace('"', "")).splitlines()
    return tuple(dict.fromkeys(filter(None, (" ".join(line.split()) for line in lines))))
