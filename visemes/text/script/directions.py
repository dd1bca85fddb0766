"""Removes stage directions, and leaves the brackets and asterisks of ordinary prose."""

import re
from enum import Enum, auto

from .edits import Edit, EditedText
from .markdown import COMMA, FULL_STOP
from .vocabulary import ACTIONS, CUES, FILLERS, MANNERS, NOT_ACTIONS, PERSONAL, ROLES, SOUNDS, SUBJECTS, TOWARDS

_BRACKETS = re.compile(r"\(\(?[^()]{1,300}\)?\)|\[[^\[\]]{1,300}\]")
_BOLD_CUE = re.compile(r"(?<![\w*])\*\*(?P<kept>[a-z]+s)\*\*(?![\w*])")
_ASTERISKS = re.compile(r"(?<![\w*\\])(?:\*(?![\s*])[^*\n]{1,200}(?<!\s)\*|_(?!\s)[^_\n]{1,200}(?<!\s)_)(?![\w*])")
_WORD = re.compile(r"[^\W\d_]+(?:['’./][^\W\d_]+)*")
_STARTS_SENTENCE = re.compile(rf"(?:^|[\n.!?…:\])*>{FULL_STOP}]|\n[ \t]*[-–—])[\"'”’»“«]?[ \t]*\Z")
_SENTENCE_FOLLOWS = re.compile(rf"[.:]?[ \t]*(?:\Z|[\n{FULL_STOP}(\[*]|[\"'“‘«¿¡.…—–-]*(?P<letter>\w))")
_TIME_OR_CITATION = re.compile(r"\d{1,3}(?:[,–-] ?\d{1,3})*|\d\d?(?::\d\d){1,2}(?:[.,]\d+)?")
_VERB_OR_ADVERB = re.compile(r"\w{2,}(?:[^su']s|ing|ly|[ae]ndo|mente|[ae]z)|se")
_MOST_WORDS = 12


class _Verdict(Enum):
    SPEECH = auto()
    LIKELY_SPEECH = auto()
    LIKELY_DIRECTION = auto()
    DIRECTION = auto()


def remove_bracketed(script: EditedText) -> None:
    _remove(script, _BRACKETS)


def remove_starred(script: EditedText) -> None:
    script.replace(_BOLD_CUE, lambda bold: f"*{bold['kept']}*" if bold["kept"] in CUES else None)
    _remove(script, _ASTERISKS)


def _remove(script: EditedText, pattern: re.Pattern[str]) -> None:
    edits = []
    for match in pattern.finditer(script.text):
        verdict = _judge(match)
        if verdict in (_Verdict.LIKELY_SPEECH, _Verdict.LIKELY_DIRECTION):
            script.doubt(*match.span(), said=verdict is _Verdict.LIKELY_SPEECH)
        if verdict in (_Verdict.DIRECTION, _Verdict.LIKELY_DIRECTION):
            # The speaker takes a moment for a sigh, but none for a citation.
            edits.append(Edit(*match.span(), f"{COMMA} " if CUES.intersection(_words(match[0])) else ""))
    script.apply(edits)


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower().replace("’", "'"))


def _judge(match: re.Match[str]) -> _Verdict:
    kind, inside = match[0][0], match[0].strip("()[]*_ ")
    before = match.string[max(match.start() - 40, 0) : match.start()].replace(COMMA, "")
    follows = _SENTENCE_FOLLOWS.match(match.string[match.end() : match.end() + 40].replace(COMMA, ""))
    words = _words(inside)
    if kind == "[" and (_TIME_OR_CITATION.fullmatch(inside) or words in (["sic"], ["citation", "needed"])):
        is_value = before[-1:].isspace() and inside[0].isdigit() and ":" not in inside and before.strip()[-1:].isalnum()
        is_value |= re.search(r"\b[a-z]$", before) is not None
        return _Verdict.LIKELY_SPEECH if is_value else _Verdict.LIKELY_DIRECTION
    # "Friend(s)", "f(x)" and an option "(a)".
    if not words or (before[-1:].isalnum() and words[0] not in CUES) or (len(words) == 1 and len(words[0]) == 1):
        return _Verdict.SPEECH
    starts = _STARTS_SENTENCE.search(before) is not None
    if starts and follows and not (follows["letter"] or "").islower():
        ends_line = not follows["letter"] and bool(before.rpartition("\n")[2].strip())
        return _between_sentences(kind, inside, words, ends_line=ends_line)
    # As in "press *Pause* to stop".
    if kind in "*_" and inside.istitle():
        return _Verdict.LIKELY_SPEECH
    return _within_sentence(kind, words, _words(before)[-1:] if not starts else [], at_edge=starts or _ends(follows))


def _ends(follows: re.Match[str] | None) -> bool:
    return follows is not None and not follows["letter"] and not follows[0].startswith(".")


def _between_sentences(kind: str, inside: str, words: list[str], *, ends_line: bool) -> _Verdict:
    is_personal = not PERSONAL.isdisjoint(words)
    is_sentence = inside[-1] in ".!?…" and not inside[0].islower()
    named = [word for word in words if word not in FILLERS]
    has_cue = any(word in CUES or word in SOUNDS or word in ACTIONS or word in MANNERS for word in named[:3])
    if kind in "*_":
        # Most of these are emphasis, so only what a character does counts.
        if words[0] in CUES or words[0] in ACTIONS or (words[-1] in CUES and len(words) <= 3 and not is_personal):
            return _Verdict.LIKELY_SPEECH if is_sentence and inside[-1] != "." else _Verdict.DIRECTION
        is_action = inside[0].islower() and (has_cue or (len(words) > 1 and _is_verb_or_adverb(words[0])))
        return _Verdict.LIKELY_DIRECTION if is_action else _Verdict.LIKELY_SPEECH
    if has_cue and len(words) <= _MOST_WORDS and inside[-1] not in "!?":
        if not is_personal and (not is_sentence or len(named) <= 2 or not ACTIONS.isdisjoint(words) or kind == "["):
            return _Verdict.DIRECTION
        if words[0] in CUES or words[0] in ACTIONS:
            return _Verdict.DIRECTION
    if kind == "[":
        return _Verdict.LIKELY_SPEECH if is_personal and is_sentence else _Verdict.LIKELY_DIRECTION
    to_someone = words[0] in TOWARDS and len(words) <= 3 and inside.split()[-1].istitle()
    if not is_personal and (to_someone or (len(words) == 1 and words[0] in ROLES)):
        return _Verdict.LIKELY_DIRECTION
    if is_personal or is_sentence or len(words) > _MOST_WORDS or any(map(str.isdigit, inside)):
        return _Verdict.LIKELY_SPEECH
    if _is_verb_or_adverb(words[0]) or (inside.isupper() and len(inside) > 5):
        return _Verdict.LIKELY_DIRECTION
    return _Verdict.LIKELY_DIRECTION if inside[0].islower() and not ends_line else _Verdict.LIKELY_SPEECH


def _within_sentence(kind: str, words: list[str], previous: list[str], *, at_edge: bool) -> _Verdict:
    """Here it must name a sound or a gesture and little else, unlike "(coughing, fever)" or "she *laughs* a lot"."""
    named = [word for word in words if word not in FILLERS]
    if kind in "*_" and previous and previous[0] in SUBJECTS:
        return _Verdict.LIKELY_SPEECH
    if not CUES.isdisjoint(named) and all(w in CUES or w in MANNERS or w in ACTIONS or w in SOUNDS for w in named):
        return _Verdict.DIRECTION
    if words[0] in ACTIONS and (kind != "*" or at_edge or len(words) > 1):
        return _Verdict.LIKELY_DIRECTION
    is_manner = bool(named) and all(word in MANNERS or word in SOUNDS or word in ACTIONS for word in named)
    if is_manner and (kind == "[" or (kind == "(" and (not previous or words[-1] in ACTIONS))):
        return _Verdict.LIKELY_DIRECTION
    return _Verdict.SPEECH if kind in "*_" else _Verdict.LIKELY_SPEECH


def _is_verb_or_adverb(word: str) -> bool:
    return word not in NOT_ACTIONS and _VERB_OR_ADVERB.fullmatch(word) is not None
