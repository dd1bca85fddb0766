"""How much a break between two words disturbs a reader."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ....animation.track import WordSpan
from ....phonetics.languages import primary_language
from .grammars import GRAMMARS, Grammar, bare

SENTENCE, CLAUSE, CONJUNCTION, PHRASE, PLAIN, CLOSE, BOUND = 0.0, 2.0, 5.0, 8.0, 14.0, 24.0, 80.0
_TIGHT = (CLOSE + BOUND) / 2
# A pause of this many seconds is as good as a comma.
_FULL_PAUSE = 0.4
# In a language without a grammar here, a word this short is most often an article, a preposition or a conjunction.
_SMALL_WORD = 2

_CLOSERS = "[\"'”’»)\\] ]*$"
_ENDS_SENTENCE = re.compile(f"[.!?…。！？؟।]{_CLOSERS}")
_ENDS_CLAUSE = re.compile(f"([,;:—–)，、；،]|--| -){_CLOSERS}")
_OPENS = re.compile("[¿¡(«“—–]")
_TITLE = re.compile(r"(Mrs?|Ms|Dra?|Prof|St|Mt|Gen|Gov|Sen|Rev|Sra?|Srta|Dña|Sto|Sta|EE|vs|e\.g|i\.e|z|[A-HJ-Z])\.")
_BEFORE_NUMBER = re.compile(r"(no|nr|núm|pp?|pág|art|fig|vol|ca|approx|aprox)\.", re.I)
_ORDINAL = re.compile(r"(\d{1,3}|[IVX]+)\.")
_INITIALS = re.compile(r"(?:[A-Z]\.){2,}")


def break_costs(words: Sequence[WordSpan], usual_lang: str | None) -> list[float]:
    """One for the gap after each word. The last is 0. `usual_lang` serves the words that have no `lang`."""
    costs = []
    for before, after in pairwise(words):
        grammar = GRAMMARS.get(primary_language(before.lang or usual_lang or ""))
        cost = CLOSE if _is_abbreviated(before, after, grammar) else _by_punctuation(before.word, after.word)
        if cost is None:
            cost = _by_grammar(bare(before.word), bare(after.word), grammar)
            if cost <= PLAIN and _belong_together(before.word, after.word):
                cost = CLOSE
        # A speaker who hesitates after "the" has not ended a phrase.
        if CLAUSE < cost < BOUND:
            cost -= (cost - CLAUSE) * min(1.0, (after.start - before.end) / _FULL_PAUSE) * (0.5 if cost > PLAIN else 1)
        costs.append(cost)
    return [*costs, SENTENCE]


def _is_abbreviated(before: WordSpan, after: WordSpan, grammar: Grammar | None) -> bool:
    """As in "No. 5", "U.S. Senate" and "3. Oktober". A pause or a capitalised small word starts a sentence instead."""
    if after.start - before.end >= _FULL_PAUSE or grammar is None:
        return False
    if _BEFORE_NUMBER.fullmatch(before.word):
        return after.word[0].isdigit()
    if grammar.dots_ordinals and _ORDINAL.fullmatch(before.word):
        return after.word[0].islower() or bare(after.word) not in grammar.words
    return bool(_INITIALS.fullmatch(before.word)) and bare(after.word) not in grammar.words


def _by_punctuation(before: str, after: str) -> float | None:
    if _TITLE.fullmatch(before):
        return BOUND
    if _ENDS_SENTENCE.search(before):
        if after[0].islower() and before.endswith(".") and not before.endswith(".."):
            # An abbreviation or an ordinal.
            return CLOSE if before[:-1].isdigit() else PHRASE
        return SENTENCE
    return CLAUSE if _ENDS_CLAUSE.search(before) or _OPENS.match(after) else None


def _by_grammar(left: str, right: str, grammar: Grammar | None) -> float:
    if grammar is None:
        return _TIGHT if len(left) <= _SMALL_WORD else PLAIN
    if left in grammar.articles or left in grammar.prepositions:
        return BOUND
    if left in grammar.conjunctions or right in grammar.enclitics:
        return _TIGHT
    if left in grammar.proclitics:
        return CLOSE
    if right in grammar.conjunctions or left.endswith(tuple(grammar.clause_endings)):
        return CONJUNCTION
    if left.endswith(tuple(grammar.proclitic_endings)):
        return CLOSE
    if right in grammar.genitives:
        return PLAIN
    if right in grammar.prepositions or left in grammar.enclitics:
        return PHRASE
    return (PHRASE + PLAIN) / 2 if right in grammar.articles or right in grammar.proclitics else PLAIN


def _belong_together(before: str, after: str) -> bool:
    """A number and what it counts, or the parts of a name."""
    return before[-1].isdigit() or (before.istitle() and after.istitle() and after != "I")
