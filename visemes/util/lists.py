"""Lists that people type or paste, such as the names in a show."""

import re
import unicodedata


def entries(text: str) -> tuple[str, ...]:
    """Each once. Commas, semicolons, tabs or line ends part them, and a spreadsheet's quotation marks are dropped."""
    lines = re.sub("[,;\t]", "\n", unicodedata.normalize("NFC", text).replace('"', "")).splitlines()
    return tuple(dict.fromkeys(filter(None, (" ".join(line.split()) for line in lines))))
