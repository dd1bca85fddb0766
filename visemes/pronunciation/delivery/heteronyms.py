"""English words whose stress tells a noun or an adjective from a verb: "a REcord", but "to reCORD"."""

from collections.abc import Sequence

from ...util.lists import word_set

_PAIRS = word_set(
    """abstract addict combine compound compress conduct conflict conscript console construct contest converse convert
    convict defect desert digest escort exploit extract implant incline insert insult object perfect permit pervert
    present produce progress project rebel record refuse reject subject suspect torment"""
)
# Many natives stress the first syllable of these verbs too.
_FREE_AS_VERBS = word_set(
    """contract contrast decrease discount export impact import increase protest refund survey transfer transport
    update upgrade"""
)

_DETERMINERS = word_set("a an the my your his its our their no every another any some whose")
_SINGULAR = word_set("a an every another")
_PREPOSITIONS = word_set("of in on at for with without from by into about under against")
_COPULAS = word_set("am is are was were be been isn't aren't wasn't weren't")
_ADJECTIVES = word_set("new old big small good bad great nice first last next best main own little")
_PLURALS = word_set("people police children men women staff")
_SUBJECTS = word_set("i you we they who")
_AUXILIARIES = word_set(
    """will would can could shall should may might must do does did don't doesn't didn't can't cannot won't wouldn't
    couldn't shouldn't"""
)
_BEFORE_VERBS = _SUBJECTS | _AUXILIARIES | word_set("to please let's i'll you'll he'll she'll we'll they'll")
# After these, the subject comes before a bare verb: "did the teacher object", "let the machine record".
_BEFORE_SUBJECTS = _AUXILIARIES | word_set("let lets help helps helped make makes made")
_THIRD_PERSONS = word_set("he she it who")
_ADVERBS = word_set("not never always often also just now then still really usually sometimes")
_OBJECTS = word_set("a an the my your his her its our their this these those me him it us them yourself")
# After these, "to" may be a preposition and "you" an object.
_NOT_BEFORE_VERBS = word_set("from subject up go goes went listen listens listened next close back due wish give gave")


def stressed_syllables(words: Sequence[str], index: int) -> tuple[int, ...] | None:
    """Those that fit this word of a phrase, the usual one first. None if it is not one of the pairs.

    Where the neighbours do not settle the part of speech, both syllables fit.
    """
    word = words[index]
    stem = next((stem for stem in (word, word[:-1], word[:-2]) if _is_form(word, stem)), None)
    if stem is None:
        return None
    is_verb = _is_verb([it for it in words[:index] if it not in _ADVERBS], word != stem, words[index + 1 :])
    if is_verb is None:
        return (0, 1)
    return ((1, 0) if stem in _FREE_AS_VERBS else (1,)) if is_verb else (0,)


def _is_form(word: str, stem: str) -> bool:
    return (stem in _PAIRS or stem in _FREE_AS_VERBS) and word in (stem, f"{stem}s", f"{stem}es")


def _is_verb(before: Sequence[str], ends_in_s: bool, after: Sequence[str]) -> bool | None:
    earlier, previous = ("", "", *before)[-2:]
    has_object = bool(after) and after[0] in _OBJECTS
    if previous in _DETERMINERS or previous in _PREPOSITIONS:
        return False
    if previous in _ADJECTIVES and (earlier in _DETERMINERS or not has_object):
        return None if previous in ("first", "last", "next", "best") and earlier not in _DETERMINERS else False
    if ends_in_s:
        return True if previous in _THIRD_PERSONS else False if previous in ("these", "those") and not after else None
    if previous in _BEFORE_VERBS:
        # "Do" may be the main verb, as in "we do project work".
        return True if has_object or not (earlier in _NOT_BEFORE_VERBS or previous == "do") else None
    if not _BEFORE_SUBJECTS.isdisjoint(before[-3:-1]):
        return None
    if previous == "this" or earlier in _SINGULAR:
        return None if earlier in _SINGULAR and has_object else False
    # "The world record", but "the farms produce" and "the police suspect him".
    if earlier in _DETERMINERS and not after and not previous.endswith("s") and previous not in _PLURALS:
        return False
    if previous in _COPULAS:
        return None if has_object else False
    return True if has_object and previous in ("", "and") else None
