"""Reads phone labels in IPA, ARPAbet or SAMPA, as phoneticians and aligners write them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial

from ..phonetics.phones import PHONE_INDEX, from_arpabet
from ..text import ipa

# None for a label that cannot be read.
Phones = tuple[str, ...] | None

_SILENCE = re.compile(r"(?i:sil(ence|[be])?|sp|pau(se)?|epi|h#|<(sil|eps|p:?|/?s|nib)>|\[sil\]|\{(sl|ns|br)\})|[#_*+]")
# Kaldi and Gentle mark a phone's place in its word.
_PLACE_IN_WORD = re.compile(r"(?<=\w)_[BIES]$")
_LONGEST_SEQUENCE = 2
_LONGEST_ARPABET = len("AX-H0")


def _table(text: str) -> dict[str, str]:
    return dict(map(str.split, text.split(",")))


_TIMIT = _table(
    """AX ə, AX-H ə, AXR ɚ, IX ɪ, UX u, DX ɾ, NX n, EL l, EM m, EN n, ENG ŋ, HV h, WH w, Q t,
    PCL p, BCL b, TCL t, DCL d, KCL k, GCL ɡ"""
)
_SAMPA = _table(
    r"""A ɑ, { æ, V ʌ, Q ɒ, O ɔ, @ ə, @` ɚ, 3 ɜ, 3` ɝ, 6 ɐ, E ɛ, I ɪ, U ʊ, } u, 2 ø, 9 œ, Y ʊ, T θ, D ð, S ʃ, Z ʒ,
    N ŋ, J ɲ, L ʎ, B β, G ɣ, C ç, R ʁ, F ɱ, 4 ɾ, 5 ɫ, ? ʔ, r\ ɹ, h\ h, j\ ʝ, jj ʝ, J\ ɟ, rr r, s_a s̺, s_m s̻,
    _h ʰ, : ː, " ˈ, % ˌ, = ː"""
)
_SAMPA_SYMBOL = re.compile("|".join(map(re.escape, sorted(_SAMPA, key=len, reverse=True))))
# The Montreal Forced Aligner's spellings. Its c and ɟ are the k and g of "keep" and "geese".
_ALIGNER = _table("aj aɪ, aw aʊ, ej eɪ, ow oʊ, əw oʊ, ɔj ɔɪ, ɟʝ ʝ, ʉ u, ʈ t, ɖ d, c k, ɟ ɡ")
_DETAIL = re.compile("[ːʲʰʷ]")
_ENGLISH_SOUND = re.compile("[əæʌɚɹɑɒɐɫ]")
_BASQUE_SIBILANT = re.compile("s[\u033a\u033b]")


def read_labels(labels: Iterable[str]) -> dict[str, Phones]:
    """The phones of a tier's labels, in the one alphabet that fits most of them: S is s in ARPAbet, ʃ in SAMPA."""
    counts = Counter(labels)
    bare = {label: _PLACE_IN_WORD.sub("", label.strip()) for label in counts}
    sounds = [bare[label] for label in counts.elements() if not _SILENCE.fullmatch(bare[label])]

    def reading(read: Callable[[str], Phones]) -> dict[str, Phones]:
        return {label: ("sil",) if _SILENCE.fullmatch(text) else read(text) for label, text in bare.items()}

    def fit(phones_of: dict[str, Phones]) -> tuple[int, int]:
        read = [(len(phones), counts[label]) for label, phones in phones_of.items() if phones]
        return sum(count for length, count in read if length == 1), sum(count for _, count in read)

    readers = [_ipa_reader(sounds), _arpabet]
    if all(map(str.isascii, sounds)):
        sampa = _ipa_reader([_sampa_to_ipa(sound) for sound in sounds])
        readers.append(lambda label: sampa(_sampa_to_ipa(label)))
    return max(map(reading, readers), key=fit)


def _arpabet(label: str) -> Phones:
    def single(name: str) -> str | None:
        return from_arpabet(name) or _TIMIT.get(name.rstrip("012"))

    name = label.upper()
    if phone := single(name):
        return (phone,)
    # Two phones that a labeller could not part, such as the PT of "ripped".
    cuts = range(1, min(len(name), _LONGEST_ARPABET + 1))
    halves = [(single(name[:cut].strip()), single(name[cut:].strip())) for cut in cuts]
    pairs = {(first, second) for first, second in halves if first and second}
    return pairs.pop() if len(pairs) == 1 else None


def _sampa_to_ipa(label: str) -> str:
    return _SAMPA_SYMBOL.sub(lambda symbol: _SAMPA[symbol[0]], label)


def _ipa_reader(sounds: list[str]) -> Callable[[str], Phones]:
    if all(sound in PHONE_INDEX for sound in sounds):
        return lambda label: (label,)
    # The language only settles what stands in for a sound that we lack.
    written = "".join(sounds)
    lang = "eu" if _BASQUE_SIBILANT.search(written) else "en" if _ENGLISH_SOUND.search(written) else "es"
    return partial(_ipa, lang=lang)


def _ipa(label: str, *, lang: str) -> Phones:
    plain = _DETAIL.sub("", label)
    symbol = plain if lang == "eu" else _ALIGNER.get(plain, plain)
    if symbol in PHONE_INDEX:
        return (symbol,)
    sounds, unknown = ipa.parse(symbol, lang)
    if unknown or len(sounds) > _LONGEST_SEQUENCE:
        return None
    # Outside English, a glottal stop has no phone.
    return tuple(phone for phone, _ in sounds) or (("sil",) if symbol == "ʔ" else None)
