"""Timed phones from the viseme events of Azure's speech synthesis.

The service gives them to a callback, and has no file format. These are the shapes in which programs save them.
"""

import csv
import math
import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from ..animation.track import PhoneSpan
from ..phonetics.phones import PHONE_INDEX, PHONES
from ..util.errors import InputError
from ..util.limits import MAX_EVENT_CHARACTERS, check_limit
from ..util.storage import jsonio
from .timed_phones import TimedPhones

# An id stands for several phones that look alike. This is one of each, by id.
_PHONE_OF_ID = "sil ʌ ɑ ɔ ɛ ɚ ɪ u o aʊ ɔɪ aɪ h ɹ l s ʃ ð f d k b".split()  # noqa: SIM905
# An event has no end, and the last one is not always silence.
_LAST_SECONDS = 0.1
_PER_SECOND = {"s": 1, "ms": 1_000, "ticks": 10_000_000}
# The seconds from one event to the next in any speech. No two units can both fit.
_PACE = 0.005, 2.0

# Keys are compared in lower case, letters only. The JavaScript SDK's own objects put "priv" before them.
_ID_KEYS = "visemeid", "privvisemeid", "azurevisemeid", "viseme", "id", "value"
_TIME_KEY = re.compile(r"(priv)?(audio)?(offset|time|timestamp|start|t)(in)?(?P<unit>ms|ticks|s|sec|seconds)?")
# What the samples in Azure's manual print, and what Python prints for an event.
_LOG_LINE = re.compile(
    r"offset'?[:= ]+(?P<time>[^\s,]{1,40}?) ?(?P<unit>ms)?[.,]?\s+'?viseme[ _]?(id)?\W+(?P<id>\w+)", re.I
)
_GROUPED = re.compile(r"\d{1,3}(?:([,.])\d{3}(?:\1\d{3})+|([ '\xa0\u202f])\d{3}(?:\2\d{3})*)(?:[,.]\d+)?")

# A time as it was written, its unit if that was stated, and an id.
_Event = tuple[object, str | None, object]


def azure_phones(text: str, *, name: str) -> TimedPhones:
    check_limit(name, "characters", len(text), MAX_EVENT_CHARACTERS)
    try:
        events = list(_from_json(text, name) if text.lstrip().startswith(("{", "[")) else _from_lines(text, name))
    except RecursionError:
        raise InputError(f"{name}: is nested too deeply; save the events as one list") from None
    if not events:
        raise InputError(
            f"{name}: holds no timed phones; give a TextGrid, or Azure viseme events such as "
            '[{"audio_offset": 500000, "viseme_id": 21}]'
        )
    written = _ungrouped([time for time, _, _ in events])
    numbered = [
        (number, _number(time, "time", number, name), _number(id_, "viseme id", number, name))
        for number, (time, (_, _, id_)) in enumerate(zip(written, events, strict=True), start=1)
    ]
    numbered = _without_blend_shapes(numbered, name)
    times, ids = [time for _, time, _ in numbered], [id_ for _, _, id_ in numbered]
    for (number, time, id_), earlier in zip(numbered, [0.0, *times], strict=False):
        if id_ not in range(len(_PHONE_OF_ID)):
            raise InputError(f"{name}: event {number} has viseme id {id_:g}; Azure's run from 0 to 21")
        if time < earlier:
            raise InputError(f"{name}: event {number} goes back in time; give the events of one recording, in order")
    per_second = _per_second(times, events[0][1], name)
    starts = [time / per_second for time in times]
    phones = (PHONES[PHONE_INDEX[_PHONE_OF_ID[int(id_)]]] for id_ in ids)
    spans = zip(pairwise([*starts, starts[-1] + _LAST_SECONDS]), phones, strict=True)
    return TimedPhones(
        phones=[PhoneSpan(*extent, phone.symbol, phone.viseme) for extent, phone in spans if phone.symbol != "sil"],
        source=name,
    )


def _without_blend_shapes(events: list[tuple[int, float, float]], name: str) -> list[tuple[int, float, float]]:
    """Each batch of blend shapes comes as an event with no offset or id of its own, and the SDK reports 0 for both."""
    last = max((number for number, time, _ in events if time), default=1)
    if last == 1 < len(events) and not any(events[0][1:]):
        raise InputError(
            f"{name}: every event is at offset 0, as those of blend shapes are; save the viseme events too"
        )
    return [(number, time, id_) for number, time, id_ in events if number == 1 or (number <= last and (time or id_))]


def _ungrouped(times: list[object]) -> list[object]:
    """A spreadsheet may group thousands. "1,900" is taken so only beside a number that can be nothing else."""
    clear = next(filter(None, (_GROUPED.fullmatch(time) for time in times if isinstance(time, str))), None)
    if clear is None:
        return times
    return [time.replace(clear[1] or clear[2], "") if isinstance(time, str) else time for time in times]


def _number(written: object, what: str, event: int, name: str) -> float:
    try:
        value = float(str(written).replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        problem = f"no {what}" if written is None else f"{str(written)[:20]!r} as its {what}"
        raise InputError(
            f"{name}: event {event} has {problem}; save each event's audio_offset and viseme_id as numbers"
        )
    return value


def _per_second(times: list[float], unit: str | None, name: str) -> int:
    """Programs keep the name audio_offset after dividing it, so the unit is told from the pace of the events."""
    if unit:
        return _PER_SECOND.get(unit, 1)
    steps = [later - earlier for earlier, later in pairwise(times) if later > earlier] or [times[0] or 1]
    for per_second in _PER_SECOND.values():
        if _PACE[0] <= median(steps) / per_second <= _PACE[1]:
            return per_second
    raise InputError(f"{name}: its times fit neither ticks, ms nor seconds; name their unit, as in offset_ms")


def _from_json(text: str, name: str) -> Iterator[_Event]:
    try:
        document = jsonio.decode(text)
    except jsonio.JsonError as error:
        try:
            document = [jsonio.decode(line) for line in text.split("\n") if line.strip()]
        except jsonio.JsonError:
            # A log's lines may start with a time in brackets.
            if _LOG_LINE.search(text):
                return _from_lines(text, name)
            raise InputError(f"{name}: is not valid JSON ({error}); save the events again") from error
    return _events(document)


def _events(node: object) -> Iterator[_Event]:
    if isinstance(node, dict):
        # The events may lie beside others, such as words.
        named = [value for key, value in node.items() if "viseme" in key.lower() and isinstance(value, list)]
        lists = (list(_events(value)) for value in named or node.values())
        yield from next(filter(None, lists), [])
    elif isinstance(node, list) and node and all(isinstance(item, list) and len(item) == 2 for item in node):
        yield from _from_pairs(node)
    elif isinstance(node, list):
        records = [_fields(item) for item in node if isinstance(item, dict)]
        records = [each for each in records if not _is_only_animation(each)]
        # A stream of messages has other types among the visemes.
        records = [each for each in records if "viseme" in str(each.get("type", "")).lower()] or records
        id_key = next((key for key in _ID_KEYS if any(key in each for each in records)), None)
        time_key = next((match for each in records for key in each if (match := _TIME_KEY.fullmatch(key))), None)
        if id_key == "viseme" and all(isinstance(each.get("id"), int) for each in records):
            id_key = id_key if str(records[0].get(id_key)).isdecimal() else "id"
        if id_key and time_key:
            yield from ((each.get(time_key[0]), time_key["unit"], each.get(id_key)) for each in records)


def _is_only_animation(fields: dict[str, object]) -> bool:
    return any("animation" in key for key in fields) and not any(map(_TIME_KEY.fullmatch, fields))


def _fields(record: dict[str, object]) -> dict[str, object]:
    """On the wire, an event is {"Type": "Viseme", "Data": {"Offset": ..., "VisemeId": ...}}."""
    fields = {re.sub("[^a-z]", "", str(key).lower()): value for key, value in record.items()}
    data = fields.get("data")
    return fields | _fields(data) if isinstance(data, dict) else fields


def _from_pairs(pairs: list[list[object]]) -> Iterator[_Event]:
    """The time comes first, unless only the second column can be one."""

    def are_ids(column: int) -> bool:
        return all(str(pair[column]).isdecimal() and float(str(pair[column])) < len(_PHONE_OF_ID) for pair in pairs)

    time, id_ = (1, 0) if are_ids(0) and not are_ids(1) else (0, 1)
    return ((pair[time], None, pair[id_]) for pair in pairs)


def _from_lines(text: str, name: str) -> Iterator[_Event]:
    if logged := list(_LOG_LINE.finditer(text)):
        return ((match["time"], match["unit"] and "ms", match["id"]) for match in logged)
    lines = [line.strip() for line in text.split("\n") if line.strip(" \t,;") and not line.startswith("sep=")]
    delimiter = next((mark for mark in "\t;," if lines and mark in lines[-1]), " ")
    try:
        rows = list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{name}: is not a table ({error}); save the events as JSON or CSV") from error
    if rows and all(len(row) == 2 for row in rows) and rows[0][0][:1].isdigit():
        return _from_pairs([[cell.strip() for cell in row] for row in rows])
    header = next((index for index, row in enumerate(rows) if _fields(dict.fromkeys(row)).keys() & _ID_KEYS), None)
    if header is None:
        return iter(())
    return _events([dict(zip(rows[header], row, strict=False)) for row in rows[header + 1 :]])
