"""Whisper's tokens. Each is a run of UTF-8 bytes, written with a printable letter for each byte."""

from collections.abc import Iterable
from pathlib import Path

from ..util import jsonio

_PRINTABLE = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
_BYTE_OF = {chr(byte): byte for byte in _PRINTABLE}
_BYTE_OF |= {chr(0x100 + number): byte for number, byte in enumerate(sorted(set(range(0x100)) - set(_PRINTABLE)))}


def read_tokens(path: Path, count: int) -> list[str]:
    """The first `count` in a tokenizer.json, which may leave out those for times."""
    document = jsonio.decode(path.read_bytes())
    named = {number: token for token, number in document["model"]["vocab"].items()}
    named |= {token["id"]: token["content"] for token in document["added_tokens"]}
    return [named.get(number, f"<|{number}|>") for number in range(count)]


def text_of(tokens: Iterable[str]) -> str:
    letters = "".join(token for token in tokens if not token.startswith("<|"))
    return bytes(map(_BYTE_OF.__getitem__, letters)).decode(errors="ignore")
