"""Chooses artificial errors for training. A real recording's text is altered, and a synthetic voice says them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from visemes.alignment import Token
from visemes.phonetics.phones import IS_VOWEL, PHONE_INDEX, PHONES, SILENCE
from visemes.pronunciation.detection.variation import mask_of, own_phones
from visemes.pronunciation.measurement.expected import Form
from visemes.util.arrays import Floats, Mask

# Within each group, learners of many first languages mix up any two sounds.
_COMMON = "p b, t d, k ɡ, b v, f p, n m, tʃ ʃ"
_IBERIAN = "r ɾ, r ɾ l, d ɾ, n ɲ, l ʎ, l ʝ, i e, u o, a e, a o, i u, x k ɡ, x f, x s, tʃ s, tʃ ʝ, e j, o w"
_CONFUSED = {
    "en": f"""{_COMMON}, i ɪ, ɪ ɛ, æ ɛ, æ ʌ ɑ, u ʊ, ʊ ʌ, ɛ eɪ, ɑ oʊ ɔ, ʌ ɔ, ɔ ɚ, ɚ ɛ, ɔɪ aɪ, eɪ aɪ, eɪ i, aʊ oʊ, l ɹ,
    l n, w ɹ, θ s t f, ð d z, θ ð, v w, f v, f h, s z, s ʃ, ʒ ʃ z dʒ, tʃ dʒ, dʒ j, n ŋ""",
    "es": f"{_COMMON}, {_IBERIAN}, s θ, θ f t",
    "eu": f"{_COMMON}, {_IBERIAN}, s s̺ ʃ, ts ts̺ tʃ, s ts, s̺ ts̺, c t",
}
# Sounds from the other language that are planted too: learners bring their r and their h between English and Spanish.
_BORROWED = {"en": "ɹ r, ɹ ɾ, h x", "es": "ɾ ɹ, r ɹ, x h", "eu": ""}
_SAME_MANNER, _UNLIKE, _WEAK_VOWEL, _BORROWING = 0.12, 0.03, 0.15, 0.25
# The sounds that learners most often drop or add, at the start and at the end of a word.
_EDGES = {"en": ("h ɛ ə", "s z t d ə"), "es": ("e", "s n"), "eu": ("l", "k n s")}
_INNER_CONSONANT, _INNER_VOWEL = 0.12, 0.05
_SWAPS = 0.72
# A sequence of three phones that this many words have is as plausible as any.
_PLAUSIBLE = 30


class Edit(NamedTuple):
    """At `place` in a token, `old` becomes `new`. SILENCE stands for no phone."""

    place: int
    old: int
    new: int

    def reversed(self) -> "Edit":
        return Edit(self.place, self.new, self.old)

    def applied(self, form: Form) -> Form:
        place, end, count = self.place, self.place + (self.old != SILENCE), int(self.new != SILENCE)
        level = form.stress[min(place, len(form.stress) - 1)] * (self.old != SILENCE or not IS_VOWEL[self.new])
        phones = (*form.phones[:place], *[self.new] * count, *form.phones[end:])
        return replace(form, phones=phones, stress=(*form.stress[:place], *[int(level)] * count, *form.stress[end:]))


class Planter:
    """An edited word stays a plausible one. Otherwise the detector would find errors by reading the text alone."""

    def __init__(self, lang: str, words: Iterable[tuple[int, ...]], *, borrows: bool) -> None:
        counts = np.zeros((len(PHONES),) * 3, np.float32)
        for word in set(words):
            padded = np.array([SILENCE, SILENCE, *word, SILENCE, SILENCE])
            counts[padded[:-2], padded[1:-1], padded[2:]] += 1
        self._plausibility = np.sqrt(np.minimum(counts / _PLAUSIBLE, 1) + 2e-4)
        self._own = own_phones(lang) & (np.arange(len(PHONES)) != SILENCE)
        manners = np.array([phone.manner.value for phone in PHONES])
        near = np.where(manners[:, None] == manners, _SAME_MANNER, _UNLIKE) * (IS_VOWEL[:, None] == IS_VOWEL)
        near[np.ix_(IS_VOWEL, IS_VOWEL)] /= 2
        near[confused(lang)] = 1
        self._near = near * np.outer(self._own, self._own) * (1 - np.eye(len(PHONES)))
        self._borrowed = np.zeros_like(near)
        for pair in filter(None, _BORROWED[lang].split(",") if borrows else ()):
            old, new = map(PHONE_INDEX.__getitem__, pair.split())
            self._borrowed[old, new] = _BORROWING / 2
        self._inner = np.where(IS_VOWEL, _INNER_VOWEL, _INNER_CONSONANT) * self._own
        self._first, self._last = (np.maximum(self._inner, mask_of(symbols)) for symbols in _EDGES[lang])

    def edits(self, tokens: Sequence[Token], share: float, random: np.random.Generator) -> dict[int, Edit]:
        """For about `share` of the tokens. Each edit suits every variant of its token."""
        found = {}
        for index, token in enumerate(tokens):
            forms = [form for form in token.variants if isinstance(form, Form)]
            # Short words are mostly weak ones, in which little can be heard.
            if forms and random.random() < share * (1 if len(forms[0].phones) > 2 else 0.4):
                edit = self._swap(forms[0], random) if random.random() < _SWAPS else self._gap(forms[0], random)
                if edit and all(_suits(edit, forms[0], form) for form in forms[1:]):
                    found[index] = edit
        return found

    def _fits(self, left: Sequence[int], right: Sequence[int]) -> Floats:
        """How plausible each phone is between these."""
        (a, b), (c, d) = (SILENCE, SILENCE, *left)[-2:], (*right, SILENCE, SILENCE)[:2]
        table = self._plausibility
        fits: Floats = np.minimum(np.minimum(table[a, b], table[b, :, c]), table[:, c, d])
        fits[[b, c]] = 0
        return fits

    def _swap(self, form: Form, random: np.random.Generator) -> Edit | None:
        phones, rows = form.phones, []
        for place, phone in enumerate(phones):
            is_weak = PHONES[phone].symbol in "əɪ" and not form.stress[place]
            row = self._near[phone] * self._fits(phones[:place], phones[place + 1 :]) + self._borrowed[phone]
            rows.append(row * (_WEAK_VOWEL if is_weak else 1))
        drawn = _drawn(np.array(rows), random)
        return Edit(drawn[0], phones[drawn[0]], drawn[1]) if drawn else None

    def _gap(self, form: Form, random: np.random.Generator) -> Edit | None:
        """One phone more, or one fewer."""
        phones = form.phones
        if random.random() < 0.5:
            usual = [self._first, *[self._inner] * (len(phones) - 1), self._last]
            drawn = _drawn(np.array([row * self._fits(phones[:n], phones[n:]) for n, row in enumerate(usual)]), random)
            return Edit(drawn[0], SILENCE, drawn[1]) if drawn else None
        if len(phones) < 3:
            return None
        usual = [self._first, *[self._inner] * (len(phones) - 2), self._last]
        padded = (SILENCE, SILENCE, *phones, SILENCE, SILENCE)
        weights = []
        for place, row in enumerate(usual):
            a, b, _, c, d = padded[place : place + 5]
            weights.append([row[phones[place]] * min(self._plausibility[a, b, c], self._plausibility[b, c, d])])
        drawn = _drawn(np.array(weights), random)
        return Edit(drawn[0], phones[drawn[0]], SILENCE) if drawn else None


def confused(*langs: str) -> Mask:
    """(PHONES, PHONES): the pairs that learners of these languages often mix up."""
    groups = [mask_of(group) for lang in langs for group in f"{_CONFUSED[lang]}, {_BORROWED[lang]}".split(",")]
    found: Mask = np.any([np.outer(group, group) for group in groups], 0)
    return found


def edited(token: Token, edit: Edit) -> Token:
    return replace(token, variants=tuple(edit.applied(form) for form in token.variants if isinstance(form, Form)))


def _suits(edit: Edit, usual: Form, other: Form) -> bool:
    is_same = other.phones[edit.place : edit.place + 1] == usual.phones[edit.place : edit.place + 1]
    return is_same and len(other.phones) == len(usual.phones)


def _drawn(weights: np.ndarray, random: np.random.Generator) -> tuple[int, int] | None:
    totals = weights.cumsum()
    return divmod(int(totals.searchsorted(random.random() * totals[-1])), weights.shape[1]) if totals[-1] else None
