"""Forced alignment: when each word of a script, and each of its phones, is said.

`align` makes a track. Its steps are also available alone: `gather_evidence` runs the recognizer, `tokens_of` prepares
the script, and `align_words` places those tokens.
"""

from .evidence import Evidence, gather_evidence
from .recording import align
from .script.tokens import Token, tokens_of
from .words import AlignedWord, align_words

__all__ = ["AlignedWord", "Evidence", "Token", "align", "align_words", "gather_evidence", "tokens_of"]
