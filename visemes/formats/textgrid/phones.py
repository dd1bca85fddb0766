"""Timed phones from a TextGrid's tiers."""

import warnings
from collections.abc import Iterable

from ...animation.track import PhoneSpan
from ...phonetics.phones import PHONE_INDEX, PHONES
from ...util.errors import InputError
from ..phone_labels import Phones, read_labels
from ..timed_phones import TimedPhones
from .reader import Interval, Tier
from .tiers import phone_tiers, taking_turns, timed_words, unnamed_tiers

# The share of a tier's labels that must be phones, if its name says so and if it does not.
_IF_NAMED, _IF_UNNAMED = 0.5, 0.8
_LABELS_SHOWN = 5


def textgrid_phones(tiers: list[Tier], *, name: str) -> TimedPhones:
    chosen = _readable(phone_tiers(tiers), _IF_NAMED) or _readable(unnamed_tiers(tiers), _IF_UNNAMED)
    if not chosen:
        raise _no_phones(tiers, name)
    phones_of = [read_labels(each.label for each in tier.intervals) for tier in chosen]
    sounding = [
        Tier(tier.name, [each for each in tier.intervals if phones[each.label] != ("sil",)])
        for tier, phones in zip(chosen, phones_of, strict=True)
    ]
    used = taking_turns(sounding)
    if len(chosen) > 1:
        names = " and ".join(repr(tier.name) for tier in used)
        warnings.warn(f"{name}: has {len(chosen)} tiers of phones; the face follows {names}", stacklevel=3)
    readings = [
        (each, phones[each.label])
        for tier, phones in zip(sounding, phones_of, strict=True)
        if tier in used
        for each in tier.intervals
    ]
    readings.sort(key=lambda reading: reading[0])
    _warn_of_doubts(readings, name)
    return TimedPhones(
        phones=[span for interval, phones in readings if phones for span in _shared_out(interval, phones)],
        words=timed_words(tiers),
        unknown=[(interval.start, interval.end) for interval, phones in readings if not phones],
        source=name,
    )


def _readable(tiers: list[Tier], share: float) -> list[Tier]:
    def holds_phones(tier: Tier) -> bool:
        phones_of = read_labels(each.label for each in tier.intervals)
        sounds = [phones_of[each.label] for each in tier.intervals if phones_of[each.label] != ("sil",)]
        return bool(sounds) and sum(len(phones or ()) == 1 for phones in sounds) >= share * len(sounds)

    return list(filter(holds_phones, tiers))


def _shared_out(interval: Interval, phones: tuple[str, ...]) -> list[PhoneSpan]:
    step = (interval.end - interval.start) / len(phones)
    edges = [*(interval.start + index * step for index in range(len(phones))), interval.end]
    return [
        PhoneSpan(edges[i], edges[i + 1], phone, PHONES[PHONE_INDEX[phone]].viseme) for i, phone in enumerate(phones)
    ]


def _warn_of_doubts(readings: list[tuple[Interval, Phones]], name: str) -> None:
    if unknown := _listed((interval, "") for interval, phones in readings if not phones):
        warnings.warn(f"{name}: no phone is known for {unknown}; the face follows the sound there", stacklevel=4)
    if double := _listed((each, f" as {' '.join(phones)}") for each, phones in readings if phones and len(phones) > 1):
        warnings.warn(f"{name}: two phones share an interval; reading {double}", stacklevel=4)


def _listed(intervals: Iterable[tuple[Interval, str]]) -> str:
    """Each label once, where it first stands."""
    places: dict[str, str] = {}
    for (start, _, label), remark in intervals:
        places.setdefault(label, f"{label[:20]!r} at {start:.2f} s{remark}")
    more = len(places) - _LABELS_SHOWN
    return ", ".join(list(places.values())[:_LABELS_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _no_phones(tiers: list[Tier], name: str) -> InputError:
    for tier in phone_tiers(tiers):
        phones_of = read_labels(each.label for each in tier.intervals)
        if strange := _listed((each, "") for each in tier.intervals if len(phones_of[each.label] or ()) != 1):
            return InputError(f"{name}: tier {tier.name!r} has {strange}; label its phones in IPA, ARPAbet or SAMPA")
    return InputError(
        f"{name}: has no tier with phones; add one named 'phones', or give this file to `avatar align` as --text"
    )
