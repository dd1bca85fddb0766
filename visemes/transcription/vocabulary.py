"""Whisper's tokens. Each is a run of UTF-8 bytes, written with a printable letter for each byte."""

from pathlib import Path

from ..util import jsonio


def read_tokens(path: Path, count: int) -> list[str]:
    """The first `count` in a tokenizer.json, which may leave out those for times."""
    document = jsonio.decode(path.read_bytes())
    named = {number: token for token, number in document["model"]["vocab"].items()}
    named |= {token["id"]: token["content"] for token in document["added_tokens"]}
    return [named.get(number, f"<|{number}|>") for number in range(count)]
