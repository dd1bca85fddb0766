"""Spellings that imitate a voice: interjections ("Shhh"), lengthened words ("Noooo") and stutters ("W-w-what")."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product

from ..phonetics.phones import VOWELS
from . import cmudict, ipa
from .pronunciation import PRIMARY, UNSTRESSED, Pronunciation, from_sounds

# A spelling and its sounds in IPA, the usual ones first.
_ENGLISH_INTERJECTIONS = {
    "h+m+": "hm m hʌm",
    "m+h+m+": "mhm əmhʌm",
    "h+m+p*[hf]+": "hmf hʌmf",
    "g+rr+": "ɡɚ ɡɹ",
    "b+rr+": "bɚ bɹ",
    "n+g+h+|nn+g+": "ŋ ŋɡ",
    "aaaa+|aa+h+|a+hh+": "ɑ æ",
    "a+ww+|aa+w+": "ɔ ɑ",
    "e+w+": "iu ju",
    "a+r+g+h+|a+rr+g*": "ɑɹɡ ɑɹ ɑ",
    "u+g+h+": "ʌɡ ʌ",
    "e+r+m+": "ɚm ʌm",
    "oo+h+": "u oʊ",
    "(m[wu]a|bwa)(ha)+h?": "mwɑhɑhɑ",
}
_INTERJECTIONS = {
    "mm+|h+m+|m+h+m+": "m",
    "s+h+|chsss*": "ʃ",
    "sss+": "s",
    "zz+": "z",
    "g+rr+": "ɡr",
    "b+rr+": "br",
    "p+s+t+": "pst",
    "p+ss+": "ps",
    "p+f+t+": "pft pf",
    "p+ff+": "pf",
    "t+s+k+": "tsk tɪsk",
    "t+c+h+": "tʃ",
}

_LONG_RUN = re.compile(r"([^\W\d_])\1{2,}|(?<=[^\W\d_])([^\W\d_])\2$")
_MOST_RUNS = 4
# With one letter fewer, each of these is another word or a name.
_DOUBLED = """good cool too soon look food fool ooh oops boo moo woo whoo wee whee see free sweet deep need sleep keep
feel been three speed cheese please geez jeez off all well will hell still kill miss less"""
_DOUBLED_WORDS = frozenset(_DOUBLED.split())
_LENGTHENED_NAMES = {"noo": "no", "soo": "so"}

_STUTTER = re.compile(r"((?:[^\W\d_]{1,4}(?:[-—]|\.\.\.?)){1,8})([^\W\d_]+(?:'[^\W\d_]+)?)")
_COMPOUNDS = "d-day t-test t-top b-boy b-ball c-clamp c-class c-cup s-shaped f-factor p-p v-vis e-edition"
_PREFIXES = "re co de un in ex bi pre pro sub mid non mis dis"
_DIGRAPHS = ("ch", "sh", "th", "wh", "ph", "qu", "gu", "ll", "tx", "ts", "tz")


@lru_cache(maxsize=1 << 15)
def interjection(word: str, lang: str) -> tuple[Pronunciation, ...]:
    """Empty for any other word."""
    for table in (_ENGLISH_INTERJECTIONS, _INTERJECTIONS)[lang != "en" :]:
        for spelling, ways in table.items():
            if re.fullmatch(spelling, word):
                return tuple(_stressed(way, lang) for way in ways.split())
    return ()


def _stressed(sounds: str, lang: str) -> Pronunciation:
    return from_sounds(ipa.parse(f"ˈ{sounds}", lang)[0])


def unlengthened(word: str, lang: str) -> list[str]:
    """The words that this may stand for, the likeliest first."""
    if lang == "en" and word in _LENGTHENED_NAMES:
        return [_LENGTHENED_NAMES[word]]
    if lang not in ("en", "es", "eu") and not re.search(r"(.)\1\1", word):
        # Elsewhere a word may well end in a double letter.
        return [word]
    if lang != "en":
        # The accent of "síii" is on one letter of the run.
        word = re.sub(r"([áéíóú])[aeiouáéíóú]+|[aeiou]+([áéíóú])[aeiouáéíóú]*", _one_accented, word)
    runs = list(islice(_LONG_RUN.finditer(word), _MOST_RUNS))
    if not runs or len(set(word)) == 1 or interjection(word, lang) or (lang == "en" and cmudict.look_up(word)):
        return [word]
    spellings = list(_spellings(word, runs, lang))
    if lang != "en":
        return spellings[:2]
    known = [spelling for spelling in spellings if cmudict.look_up(spelling)]
    if not known:
        return spellings[:1] if any(len(run[0]) > 2 for run in runs) else [word]
    return sorted(known, key=lambda spelling: spelling not in _DOUBLED_WORDS)[:2]


def _one_accented(vowels: re.Match[str]) -> str:
    plain = {unicodedata.normalize("NFD", vowel)[0] for vowel in vowels[0]}
    return (vowels[1] or vowels[2]) if len(plain) == 1 and len(vowels[0]) > 2 else vowels[0]


def _spellings(word: str, runs: list[re.Match[str]], lang: str) -> Iterator[str]:
    """Each run as one letter or as two."""

    def lengths(run: re.Match[str]) -> tuple[int, ...]:
        letter, is_inside = run[0][0], run.start() > 0 and run.end() < len(word)
        if lang == "en":
            return (2, 1) if letter == "l" or (is_inside and letter not in "aeiouy") else (1, 2)
        if letter in "rl" and is_inside:
            return (2, 1)
        # "Lee" and "zoo" are not lengthened.
        return (2, 1) if len(run[0]) == 2 and (letter == "e" or word == "zoo") else (1, 2)

    for chosen in product(*map(lengths, runs)):
        spelling = word
        for run, length in reversed(list(zip(runs, chosen, strict=True))):
            spelling = spelling[: run.start()] + run[0][0] * length + spelling[run.end() :]
        yield spelling


def stutter(token: str) -> tuple[list[str], str] | None:
    """The false starts, and the word that follows them."""
    if not (match := _STUTTER.fullmatch(token)) or token in _COMPOUNDS.split():
        return None
    starts, word = re.findall(r"[^\W\d_]+", match[1]), match[2]
    if len(starts) == 1 and starts[0] in _PREFIXES.split():
        return None
    # "No-no" and "b-b-b" are whole words.
    return (starts, word) if all(word.startswith(start) and start != word for start in starts) else None


def false_start(letters: str, word: Pronunciation, lang: str) -> tuple[Pronunciation, ...]:
    """The sounds of a word's first letters. Consonants alone get a weak vowel, which a speaker may leave out."""
    vowel = next((index for index, phone in enumerate(word.phones) if phone in VOWELS), len(word.phones) - 1)
    if not vowel or (letters not in _DIGRAPHS and re.search("[aeiouáéíóú]", letters)):
        return (from_sounds([(phone, PRIMARY * (phone in VOWELS)) for phone in word.phones[: vowel + 1]]),)
    count = 1 if letters in _DIGRAPHS else min(len(letters), vowel)
    onset = [(phone, UNSTRESSED) for phone in word.phones[:count]]
    return from_sounds([*onset, ("ə" if lang == "en" else word.phones[vowel], UNSTRESSED)]), from_sounds(onset)
