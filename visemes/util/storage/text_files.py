"""Reads text as editors and shells save it."""

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..limits import MAX_TEXT_BYTES

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_SNIFFED_BYTES, _BLOCK_BYTES = 4096, 1 << 20
_JSON_START = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"')
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
# Binary data has far more of them.
_LETTERS_PER_CONTROL = 16
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# In Windows-1252, the end of JOSÉ’S or SÍ… happens to be valid UTF-8.
_CAPITAL_AND_PUNCTUATION = re.compile(rb"(?<=[A-Z])[\xc9\xcd\xd1\xd3\xda][\x85\x92\x94\x97\xa0\xbb]")


def read_text(path: str | os.PathLike[str], *, max_bytes: int = MAX_TEXT_BYTES) -> str:
    return decode_text(_read_bytes(path, max_bytes), name=str(path))


def read_json_text(path: str | os.PathLike[str], *, max_bytes: int) -> str | bytearray:
    """As `read_text`, but JSON that is plain UTF-8 stays as bytes, which spares a large file several copies."""
    data = _read_bytes(path, max_bytes)
    if _JSON_START.match(data) and data[-_SNIFFED_BYTES:].rstrip().endswith(b"}"):
        mark = data.index(b"{") if data.startswith(codecs.BOM_UTF8) else 0
        with suppress(UnicodeDecodeError):
            blocks = (data[start : start + _BLOCK_BYTES] for start in range(mark, len(data), _BLOCK_BYTES))
            if not any("\ufeff" in text for text in codecs.iterdecode(map(bytes, blocks), "utf-8")):
                data[:mark] = b" " * mark
                return data
    return decode_text(data, name=str(path))


def _read_bytes(path: str | os.PathLike[str], max_bytes: int) -> bytearray:
    try:
        with Path(path).open("rb") as file:
            data = bytearray(file.read(_SNIFFED_BYTES))
            # A video that is given by mistake is not worth reading to its end.
            if b"\0" not in data or _marked_or_wide(data):
                # A pipe has no size, and is counted as it comes.
                size = os.fstat(file.fileno()).st_size
                while max(size, len(data)) <= max_bytes and (block := file.read(_BLOCK_BYTES)):
                    data += block
                if max(size, len(data)) > max_bytes:
                    raise InputError(
                        f"{path}: is over the limit of {max_bytes / 1e6:g} MB; check the name, or split it"
                    )
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the name") from error
    return data


def decode_text(data: bytes | bytearray, *, name: str) -> str:
    """UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark. Every line ends in a plain newline."""
    not_text = InputError(f"{name}: is not text in UTF-8, UTF-16 or Windows-1252; save it as plain text in UTF-8")
    if data.startswith(b"ooBinaryFile"):
        raise InputError(f"{name}: is in Praat's binary form; open it in Praat and choose Save as text file")
    try:
        encoding = _marked_or_wide(data)
        text = data.decode(encoding) if encoding else _decode_narrow(data)
    except UnicodeDecodeError as error:
        raise not_text from error
    # Files that were joined have marks inside, and old tools close a file with NUL or Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\0").removesuffix("\x1a")
    if control := _CONTROL.search(text):
        if len(_CONTROL.findall(text, 0, control.end() + _SNIFFED_BYTES)) * _LETTERS_PER_CONTROL < control.start():
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(f"{name}: line {line} has the control character {control[0]!a}; delete it")
        raise not_text
    return re.sub("\r+\n|\r", "\n", text) if "\r" in text else text


def _marked_or_wide(data: bytes | bytearray) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16, the high byte of a Latin letter is 0.
    head = data[:_SNIFFED_BYTES]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_narrow(data: bytes | bytearray) -> str:
    if data.isascii():
        return data.decode("ascii")
    text = _CAPITAL_AND_PUNCTUATION.sub(b"", data).decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    sequences = len(text) - len(text.encode("ascii", "ignore")) - strays
    if sequences == 0 or strays > 4 * sequences:
        return data.decode("cp1252")
    # UTF-8, into which some Windows-1252 may have been pasted.
    return _STRAY_BYTE.sub(
        lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252"),
        data.decode("utf-8", "surrogateescape"),
    )
