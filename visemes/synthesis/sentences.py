"""Cuts a text into the sentences that are synthesized one at a time. A very long sentence is cut at a pause."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from ..phonetics.languages import TEXT_LANGUAGES
from ..phonetics.phones import VOWELS
from ..text import Lexicon, espeak
from ..text.expressive import interjection
from ..text.pronouncer import SpokenWord, spoken_words
from ..text.pronunciation import PRIMARY, UNSTRESSED, Pronunciation, from_sounds
from ..text.reading import is_abbreviated
from ..text.script import ScriptWord
from ..text.tokens import NO_TOKEN, token_of
from .engines.mnemonics import reads_spelling
from .engines.synthesizer import Synthesizer, WordToSay
from .script import Direction, Gap, Substitute

# About 15 seconds. A voice's time and memory grow faster than its input, and it was trained on nothing longer.
MAX_PHONES = 180
FULL_STOPS = (".", "?", "!")
_PAUSES = {"?": "?", "!": "!", ".": ".", ";": ";", ":": ":"} | dict.fromkeys(",—―()[]、،", ",")
_PAUSES |= dict.fromkeys("。।۔", ".") | {"؟": "?"}
# In seconds. After a longer break a speaker starts afresh.
_LONGEST_INNER_BREAK = 3
_HELD_PHONES, _HOLD = ("m", "ʃ", "s", "z", "f", "ŋ"), 6


class Sentence(NamedTuple):
    """`tokens` has, for each word, the number of the token that it is read from.

    `gaps` has what the markup puts before each word, and after the last.
    """

    words: list[WordToSay]
    tokens: list[int]
    gaps: list[Gap]


def sentences(
    script: Sequence[ScriptWord],
    voice: Synthesizer,
    lexicon: Lexicon | None,
    directions: Sequence[Direction] | None = None,
) -> Iterator[Sentence]:
    directions = directions or [Direction()] * len(script)
    pauses = _pauses(script, directions, voice.lang)
    words: list[WordToSay] = []
    tokens: list[int] = []
    gaps: list[Gap] = []
    gap = Gap()
    for number, readings in enumerate(spoken_words([word.text for word in script], voice.lang, lexicon)):
        substitute = directions[number].substitute
        gap += directions[number].before
        read = _read(substitute, voice.lang, lexicon) if substitute else [(word, "") for word in readings[0]]
        for word, pause in read:
            if words and gap.seconds is not None and words[-1].pause not in FULL_STOPS:
                words[-1] = words[-1]._replace(pause=(words[-1].pause or ",") * bool(gap.seconds))
            said = list(_to_say(word, voice))
            words += [*said[:-1], said[-1]._replace(pause=pause)]
            tokens += [number] * len(said)
            gaps += [gap, *[Gap()] * (len(said) - 1)]
            gap = Gap()
        if words and pauses[number] and words[-1].pause not in FULL_STOPS:
            words[-1] = words[-1]._replace(pause=pauses[number])
    gaps.append(gap)
    start = 0
    while start < len(words):
        end = _end(words, gaps, start)
        said = [
            _emphasized(word) if directions[number].prosody.emphasis > 0 else _weakened(word, voice.lang)
            for word, number in zip(words[start:end], tokens[start:end], strict=True)
        ]
        last = said[-1] if directions[tokens[end - 1]].prosody.emphasis > 0 else words[end - 1]
        said[-1] = last._replace(pause=last.pause or ("," if end < len(words) else "."))
        yield Sentence(said, tokens[start:end], gaps[start : end + 1])
        start = end


def _read(substitute: Substitute, lang: str, lexicon: Lexicon | None) -> list[tuple[SpokenWord, str]]:
    """Each word, with the pause after it."""
    texts = [part if isinstance(part, str) else "" for part in substitute.parts]
    pauses = _pauses([ScriptWord(text, text) for text in texts], [Direction()] * len(texts), lang)
    read: list[tuple[SpokenWord, str]] = []
    for part, readings, pause in zip(substitute.parts, spoken_words(texts, lang, lexicon), pauses, strict=True):
        read += [(word, "") for word in (readings[0] if isinstance(part, str) else [part])]
        if read and pause:
            read[-1] = (read[-1][0], pause)
    return read


def _to_say(word: SpokenWord, voice: Synthesizer) -> Iterator[WordToSay]:
    whole = _held(word.spelling, voice._choose(word.variants), voice.lang)
    # A spelling cannot be cut with its phones.
    is_whole = reads_spelling(voice.lang) and len(whole.phones) <= MAX_PHONES
    for part in [whole] if is_whole else _parts(whole):
        yield WordToSay(word.spelling if is_whole or not reads_spelling(voice.lang) else "", part)


def _pauses(script: Sequence[ScriptWord], directions: Sequence[Direction], lang: str) -> list[str]:
    """For each token, the pause after it."""
    tokens = [token_of(word.text) for word in script]
    pauses = []
    neighbours = zip([NO_TOKEN, *tokens], tokens, [*tokens[1:], NO_TOKEN], strict=False)
    for word, direction, (before, token, after) in zip(script, directions, neighbours, strict=False):
        marks = token.closing
        if direction.substitute:
            marks = direction.substitute.closing
        elif marks.startswith(".") and token.core and is_abbreviated(token, after, lang, before=before):
            marks = marks[1:]
        if not token.core and "-" in marks and not after.core[:1].isdigit():
            marks += ","
        marks += after.opening.replace(".", "") + word.pause
        pauses.append(next((pause for mark, pause in _PAUSES.items() if mark in marks), ""))
    return pauses


def _end(words: list[WordToSay], gaps: list[Gap], start: int) -> int:
    """After the next full stop or long break, or where that is too far, after the last pause or word that fits."""
    phones, last_pause = 0, None
    for index in range(start, len(words)):
        phones += len(words[index].pronunciation.phones)
        if phones > MAX_PHONES:
            return last_pause or index
        if words[index].pause in FULL_STOPS or (gaps[index + 1].seconds or 0) > _LONGEST_INNER_BREAK:
            return index + 1
        if words[index].pause:
            last_pause = index + 1
    return len(words)


def _held(spelling: str, word: Pronunciation, lang: str) -> Pronunciation:
    """A voice gives a consonant some 60 ms, so that of "Mmm" or "Shhh" is said several times over."""
    if not VOWELS.isdisjoint(word.phones) or not interjection(spelling, lang):
        return word
    return from_sounds([(it, UNSTRESSED) for it in word.phones for _ in range(_HOLD if it in _HELD_PHONES else 1)])


def _parts(whole: Pronunciation) -> Iterator[Pronunciation]:
    """No real word is cut, but a line of random letters is."""
    size = 32
    for start in range(0, len(whole.phones), size):
        part = slice(start, start + size)
        yield Pronunciation(whole.phones[part], whole.stress[part], whole.syllables[part])


def _emphasized(word: WordToSay) -> WordToSay:
    """Even "the" has a stress then."""
    said = word.pronunciation
    if PRIMARY in said.stress:
        return word
    stress = tuple(PRIMARY if number == said.syllables[0] else UNSTRESSED for number in said.syllables)
    return word._replace(pronunciation=replace(said, stress=stress))


def _weakened(word: WordToSay, lang: str) -> WordToSay:
    """Dictionaries stress "of" and "is", which a speaker does only before a pause."""
    if word.pause or not _is_weak(word.spelling, lang):
        return word
    flat = (UNSTRESSED,) * len(word.pronunciation.phones)
    return word._replace(pronunciation=replace(word.pronunciation, stress=flat))


@lru_cache(maxsize=1 << 12)
def _is_weak(spelling: str, lang: str) -> bool:
    if lang not in TEXT_LANGUAGES or not (spelling.replace("'", "").isalpha() and len(spelling) <= 6):
        return False
    first = espeak.transcribe(f"{spelling} {TEXT_LANGUAGES[lang].noun}", espeak.VOICES[lang]).split()[0]
    return "ˈ" not in first and "ˌ" not in first
