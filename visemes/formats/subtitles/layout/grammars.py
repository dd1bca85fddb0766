"""The function words that show where each language's phrases start and end."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

_EDGES = re.compile(r"^\W+|\W+$")
# In running text, far more than this share of the words are small ones.
_LEAST_SHARE = 0.1
_FEWEST_TO_BE_SURE = 3


@dataclass(frozen=True)
class Grammar:
    """Here a proclitic is any word that belongs with the next one, and an enclitic belongs with the one before."""

    articles: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    conjunctions: frozenset[str] = frozenset()
    proclitics: frozenset[str] = frozenset()
    enclitics: frozenset[str] = frozenset()
    # The prepositions that mostly continue a noun phrase.
    genitives: frozenset[str] = frozenset()
    # Suffixes of a word that ends a subordinate clause, and of one that belongs with the next word.
    clause_endings: frozenset[str] = frozenset()
    proclitic_endings: frozenset[str] = frozenset()
    # Whether "3." means "third".
    dots_ordinals: bool = False

    @property
    def words(self) -> frozenset[str]:
        return self.articles | self.prepositions | self.conjunctions | self.proclitics | self.enclitics


def _grammar(*, dots_ordinals: bool = False, **classes: str) -> Grammar:
    return Grammar(dots_ordinals=dots_ordinals, **{name: frozenset(words.split()) for name, words in classes.items()})


GRAMMARS = {
    "en": _grammar(
        articles="a an the my your his its our their every",
        prepositions="""about above across after against along among around as at before behind below beneath beside
            between beyond by despite during for from in inside into like near of on onto over per since than through
            to toward towards under until upon via with within without""",
        conjunctions="""and or but nor so because although though if unless when while where whether which who whom
            whose that""",
        proclitics="""i he she we they am is are was were be been has have had will would shall should can could
            may might must do does did not no very this these those some any each her i'm don't didn't it's""",
        enclitics="up out off percent",
        genitives="of",
    ),
    "es": _grammar(
        articles="el la los las lo un una unos unas mi mis tu tus su sus nuestro nuestra nuestros nuestras cada",
        prepositions="""a al ante bajo con contra de del desde durante en entre hacia hasta mediante para por según sin
            sobre tras""",
        conjunctions="y e o u ni pero sino que porque aunque si cuando mientras donde como pues quien cuyo cuya",
        proclitics="""me te se nos os le les no muy tan más he has ha hemos han había habían es son era fue está
            están este esta estos estas ese esa esos esas aquel aquella""",
        genitives="de del",
    ),
    # Basque puts its articles, postpositions and auxiliaries after the word that they belong to, and a genitive before.
    "eu": _grammar(
        articles="nire zure bere gure zuen haren haien beren",
        conjunctions="eta edo ala baina baizik beraz nahiz baldin zeren",
        proclitics="ez oso hain zenbait bi hiru lau bost beste azken datorren hurrengo",
        enclitics="""bat batek baten batean batera batetik batekin bati bateko batez batzuk batzuek hau hori hura
            hauek horiek haiek honek horrek honetan horretan hartan honen horren guztiak asko gabe arte buruz zehar
            bidez bezala baino ondoren aurka kontra alde esker arabera gainean azpian artean aurrean atzean ondoan
            barruan inguruan ere da dira zen ziren du dute ditu dituzte zuen zuten nuen genuen zituen zituzten
            dut dugu duzu naiz gara zara dio diot diote zaio dago daude den duen dela duela direla dutela delako
            duelako direlako dutelako denean duenean zenean izan behar nahi ahal""",
        clause_endings="elako dela duela zela rela tela denean duenean zenean tzeko",
        proclitic_endings="aren eko ako oko iko uko ngo",
        dots_ordinals=True,
    ),
    "fr": _grammar(
        articles="le la les un une des mon ma mes ton ta tes son sa ses notre nos votre vos leurs ce cet cette ces",
        prepositions="à au aux avec chez contre dans de du depuis en entre par pendant pour sans sous sur vers",
        conjunctions="et ou mais donc car ni que qui dont où quand lorsque parce puisque si comme",
        proclitics="je tu il ils elle elles on nous vous ne me te se très est sont a ont",
        enclitics="pas",
        genitives="de du",
    ),
    "de": _grammar(
        articles="der die das den dem des ein eine einen einem einer eines mein meine seine ihre kein keine",
        prepositions="""am an auf aus bei beim durch für gegen im in ins mit nach ohne seit über um unter vom von zu
            zum zur""",
        conjunctions="und oder aber sondern denn dass weil wenn ob obwohl als wie",
        proclitics="sehr nicht diese dieser dieses",
        dots_ordinals=True,
    ),
    "it": _grammar(
        articles="il lo la i gli le un uno una mio mia suo sua nostro nostra ogni",
        prepositions="""a ad al alla ai alle con da dal dalla di del della dei degli delle in nel nella nei per su sul
            sulla tra fra""",
        conjunctions="e ed o ma che perché se quando mentre dove come",
        proclitics="non mi ti si ci molto più è sono ha hanno questo questa",
        genitives="di del della dei degli delle",
    ),
    "pt": _grammar(
        articles="o a os as um uma uns umas meu minha seu sua nosso nossa cada",
        prepositions="à às ao aos até com de do da dos das desde em entre no na nos nas para pelo pela por sem sobre",
        conjunctions="e ou mas nem que porque embora se quando enquanto onde como",
        proclitics="não me te muito mais é são foi tem está este esta esse essa",
        genitives="de do da dos das",
    ),
}


def bare(word: str) -> str:
    return _EDGES.sub("", word).lower().replace("’", "'")


def likeliest_language(words: Iterable[str], *, sure: bool = False) -> str | None:
    """The language whose function words are commonest. With `sure`, it is None unless one language is well ahead."""
    counts = Counter(map(bare, words))
    hits = Counter({lang: sum(counts[word] for word in grammar.words) for lang, grammar in GRAMMARS.items()})
    (lang, most), (_, second) = hits.most_common(2)
    is_close = most < _FEWEST_TO_BE_SURE or most < 1.2 * second
    return None if most <= _LEAST_SHARE * counts.total() or (sure and is_close) else lang
