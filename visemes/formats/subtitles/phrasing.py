"""How much a break between two words disturbs a reader, in English, Spanish and Basque."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...animation.track import WordSpan

SENTENCE, CLAUSE, CONJUNCTION, PHRASE, PLAIN, CLOSE, BOUND = 0.0, 2.0, 5.0, 8.0, 14.0, 24.0, 80.0
# A pause of this many seconds is as good as a comma.
_FULL_PAUSE = 0.4

_CLOSERS = "[\"'”’»)\\] ]*$"
_ENDS_SENTENCE = re.compile(f"[.!?…]{_CLOSERS}")
_ENDS_CLAUSE = re.compile(f"([,;:—–)]|--| -){_CLOSERS}")
_OPENS = re.compile("[¿¡(«“—–]")
_TITLE = re.compile(r"(Mrs?|Ms|Dra?|Prof|St|Sra?|Srta|Dña|Sto|Sta|vs|e\.g|i\.e|[A-HJ-Z])\.")
_EDGES = re.compile(r"^\W+|\W+$")


@dataclass(frozen=True)
class _Grammar:
    articles: frozenset[str]
    prepositions: frozenset[str]
    conjunctions: frozenset[str]
    leaning_forward: frozenset[str]
    leaning_back: frozenset[str]


def _grammar(**classes: str) -> _Grammar:
    return _Grammar(**{name: frozenset(words.split()) for name, words in classes.items()})


_GRAMMARS = (
    _grammar(
        articles="a an the my your his its our their every",
        prepositions="""about above across after against along among around as at before behind below beneath beside
            between beyond by despite during for from in inside into like near of on onto over per since than through
            to toward towards under until upon via with within without""",
        conjunctions="""and or but nor so because although though if unless when while where whether which who whom
            whose that""",
        leaning_forward="""i he she we they am is are was were be been has have had will would shall should can could
            may might must do does did not no very this these those some any each her i'm don't didn't it's""",
        leaning_back="up out off percent",
    ),
    _grammar(
        articles="el la los las lo un una unos unas mi mis tu tus su sus nuestro nuestra nuestros nuestras cada",
        prepositions="""a al ante bajo con contra de del desde durante en entre hacia hasta mediante para por según sin
            sobre tras""",
        conjunctions="y e o u ni pero sino que porque aunque si cuando mientras donde como pues quien cuyo cuya",
        leaning_forward="""me te se nos os le les no muy tan más he has ha hemos han había habían es son era fue está
            están este esta estos estas ese esa esos esas aquel aquella""",
        leaning_back="",
    ),
    # Basque puts its articles, postpositions and auxiliaries after the word that they belong to.
    _grammar(
        articles="nire zure bere gure zuen haren haien beren",
        prepositions="",
        conjunctions="eta edo ala baina baizik beraz nahiz baldin zeren",
        leaning_forward="ez oso hain zenbait bi hiru lau bost",
        leaning_back="""bat batek baten batean batera batetik batekin bati bateko batez batzuk batzuek hau hori hura
            hauek horiek haiek honek horrek honetan horretan hartan honen horren guztiak asko gabe arte buruz zehar
            bidez bezala baino ondoren aurka kontra alde esker arabera gainean azpian artean aurrean atzean ondoan
            barruan inguruan ere da dira zen ziren du dute ditu dituzte zuen zuten nuen genuen zituen zituzten
            dut dugu duzu naiz gara zara dio diote zaio dago daude den duen dela duela izan behar nahi ahal""",
    ),
)


def break_costs(words: Sequence[WordSpan]) -> list[float]:
    """One for the gap after each word. The last is 0."""
    bare = [_EDGES.sub("", span.word).lower().replace("’", "'") for span in words]
    # A track does not name its language, but its small words give it away.
    grammar = max(_GRAMMARS, key=lambda each: sum(map(frozenset().union(*vars(each).values()).__contains__, bare)))
    costs = []
    for (before, after), (left, right) in zip(pairwise(words), pairwise(bare), strict=True):
        cost = _by_punctuation(before.word, after.word)
        if cost is None:
            cost = _by_grammar(left, right, grammar)
            if cost <= PLAIN and _belong_together(before.word, after.word):
                cost = CLOSE
        # A speaker who hesitates after "the" has not ended a phrase.
        if CLAUSE < cost < BOUND:
            cost -= (cost - CLAUSE) * min(1.0, (after.start - before.end) / _FULL_PAUSE) * (0.5 if cost > PLAIN else 1)
        costs.append(cost)
    return [*costs, SENTENCE]


def _by_punctuation(before: str, after: str) -> float | None:
    if _TITLE.fullmatch(before):
        return BOUND
    if _ENDS_SENTENCE.search(before):
        return PHRASE if after[0].islower() and before.endswith(".") and not before.endswith("..") else SENTENCE
    return CLAUSE if _ENDS_CLAUSE.search(before) or _OPENS.match(after) else None


def _by_grammar(left: str, right: str, grammar: _Grammar) -> float:
    if left in grammar.articles or left in grammar.prepositions:
        return BOUND
    if left in grammar.conjunctions or right in grammar.leaning_back:
        return (CLOSE + BOUND) / 2
    if left in grammar.leaning_forward:
        return CLOSE
    if right in grammar.conjunctions:
        return CONJUNCTION
    # These two mostly continue a noun phrase.
    if right in ("of", "de", "del"):
        return PLAIN
    if right in grammar.prepositions or left in grammar.leaning_back:
        return PHRASE
    return (PHRASE + PLAIN) / 2 if right in grammar.articles or right in grammar.leaning_forward else PLAIN


def _belong_together(before: str, after: str) -> bool:
    """A number and what it counts, or the parts of a name."""
    return before[-1].isdigit() or (before.istitle() and after.istitle() and after != "I")
