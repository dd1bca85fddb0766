"""Mends capitals and full stops where two windows meet, since Whisper wrote each without seeing the other."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..animation.track import WordSpan

SENTENCE_END, CLAUSE_END = (re.compile(f"[{marks}][\"'”’»)\\]]*$") for marks in (".!?…。！？؟।", ",;:—，、"))
# One speaker's sentence is taken to go on through a pause shorter than this, if the next word has no capital.
_PAUSE_SECONDS = 0.5
_FIRST_LETTER = re.compile(r"^(\W*)(\w)")


def joined_sentences(words: Sequence[WordSpan], windows: Sequence[int]) -> list[WordSpan]:
    """`windows` has the number of each word's window."""
    texts = [word.word for word in words]
    for number, word in enumerate(words):
        if number and windows[number] == windows[number - 1]:
            continue
        if number:
            before, text = words[number - 1], texts[number - 1]
            is_new_turn = before.speaker != word.speaker
            is_ended, goes_on = bool(SENTENCE_END.search(text)), texts[number] != capitalised(texts[number])
            if not is_new_turn and goes_on and word.start - before.end < _PAUSE_SECONDS:
                texts[number - 1] = text.rstrip(".") if text.endswith("...") or text.count(".") == 1 else text
                is_ended = is_ended and not text.endswith(".")
            elif is_new_turn and not is_ended and word.start - before.end >= _PAUSE_SECONDS:
                texts[number - 1], is_ended = _with_full_stop(text), True
            if not is_ended:
                continue
        texts[number] = capitalised(texts[number])
    return [replace(word, word=text) for word, text in zip(words, texts, strict=True)]


def capitalised(text: str) -> str:
    """A word such as iPhone has its own capitals."""
    if not text.islower():
        return text
    return _FIRST_LETTER.sub(lambda found: found[1] + found[2].title(), text)


def _with_full_stop(text: str) -> str:
    """Scripts without capitals have full stops of their own, or none."""
    bare = text.rstrip(",;:")
    return f"{bare}." if bare.lower() != bare.upper() or bare[-1:].isdigit() else text
