"""Reads a number as it is written, with its groups and decimals, and with its unit or currency."""

import re

from .verbalizer import Readings, Verbalizer

NUMBER = r"(?:\d+(?:[.,]\d+)*|(?<![\w.])\.\d+)"
# Longer runs of digits are codes, not amounts.
MAX_DIGITS = 15


def amount(written: str, verbalizer: Verbalizer, *, noun: str = "") -> Readings:
    parts = _parts(written, verbalizer)
    if parts is None:
        # A version or an address, such as 1.2.3.
        point = verbalizer.marks["decimal" if verbalizer.decimal_mark == "." else "."][0] if "." in written else ""
        return [f" {point} ".join(amount(part, verbalizer)[0] for part in re.split("[.,]", written) if part)]
    whole, decimals = parts
    if len(whole) > MAX_DIGITS or (len(whole) > 1 and int(whole[0]) == 0):
        return verbalizer.digits(whole + decimals)
    if not decimals:
        return verbalizer.cardinal(int(whole), noun=noun)
    starts = verbalizer.cardinal(int(whole))[:1] if whole else [""]
    if verbalizer.decimal_mark == "." and whole == "0":
        starts += ["", "oh"]
    points = verbalizer.marks["decimal"]
    return [f"{start} {point} {end}" for end in verbalizer.decimals(decimals) for point in points for start in starts]


def measure(written: str, names: Readings, verbalizer: Verbalizer) -> Readings:
    name = counted(names, written)
    return [verbalizer.quantity(reading, name) for reading in amount(written, verbalizer, noun=name)]


def money(written: str, currency: str, verbalizer: Verbalizer) -> Readings:
    names = verbalizer.currencies[currency]
    whole, decimals = _parts(written, verbalizer) or ("", "")
    if len(decimals) != 2 or currency not in verbalizer.cents:
        return measure(written, names, verbalizer)
    whole, hundredths = whole or "0", str(int(decimals))
    if hundredths == "0":
        return measure(whole, names, verbalizer)
    if whole == "0":
        return measure(hundredths, verbalizer.cents[currency], verbalizer)
    name, cent_name = counted(names, whole), counted(verbalizer.cents[currency], hundredths)
    cents = amount(hundredths, verbalizer, noun=cent_name)[0]
    wholes = dict.fromkeys(amount(whole, verbalizer, noun=name))
    return [reading for start in wholes for reading in verbalizer.price(start, name, cents, cent_name)]


def scaled(written: str, scale: str, verbalizer: Verbalizer, *, unit: str = "") -> Readings:
    """Such as 2.5bn, or with a unit $2.5bn."""
    if scale == "k" and written.isdecimal() and len(written) <= 3:
        forms = verbalizer.cardinal(1000 * int(written), noun=unit)
    else:
        forms = measure(written, verbalizer.scales[scale], verbalizer)
    return [verbalizer.quantity(form, unit) for form in forms] if unit else forms


def counted(names: Readings, written: str) -> str:
    """The singular or the plural."""
    return names[0] if written.lstrip("-") == "1" else names[-1]


def _parts(written: str, verbalizer: Verbalizer) -> tuple[str, str] | None:
    """The whole digits and the decimals. The language's own marks are tried first, then the other convention."""
    own = (",", ".") if verbalizer.decimal_mark == "." else (".", ",")
    for group, point in (own, own[::-1]):
        if match := re.fullmatch(rf"([1-9]\d{{0,2}}(?:[{group}]\d{{3}})+|\d*)(?:[{point}](\d+))?", written):
            return match[1].replace(group, ""), match[2] or ""
    return None
