"""Whisper's tokens. Many tuned and converted models come without the tokenizer.json that faster-whisper reads."""

from collections.abc import Sequence
from pathlib import Path

from ...util.dependencies.extras import require_extra
from ...util.storage import jsonio
from .layouts import TOKENIZER


def read_tokens(folder: Path, count: int = 0) -> list[str]:
    """In order, from any layout. Those for times may be left out, so the list is filled up to `count`."""
    if (path := folder / TOKENIZER).is_file():
        document = jsonio.decode(path.read_bytes())
        numbers = document["model"]["vocab"] | {token["content"]: token["id"] for token in document["added_tokens"]}
    elif (path := folder / "vocabulary.json").is_file():
        return list(jsonio.decode(path.read_bytes()))
    elif (path := folder / "vocabulary.txt").is_file():
        return path.read_text("utf-8").removesuffix("\n").split("\n")
    else:
        words, added = (jsonio.decode((folder / name).read_bytes()) for name in ("vocab.json", "added_tokens.json"))
        numbers = words | added
    named = {number: token for token, number in numbers.items()}
    return [named.get(number, f"<|{number}|>") for number in range(count or len(named))]


def tokenizer_json(folder: Path) -> bytes:
    path = folder / TOKENIZER
    return path.read_bytes() if path.is_file() else _rebuilt(read_tokens(folder))


def _rebuilt(tokens: Sequence[str]) -> bytes:
    """In byte-pair encoding a token's number is the rank of its merge, so the list alone gives the merges."""
    library = require_extra("speech", "tokenizers")
    numbers = {token: number for number, token in enumerate(tokens)}
    halves = ((token[:cut], token[cut:]) for token in tokens for cut in range(1, len(token)))
    merges = [(left, right) for left, right in halves if left in numbers and right in numbers]
    tokenizer = library.Tokenizer(library.models.BPE(numbers, merges))
    tokenizer.pre_tokenizer = library.pre_tokenizers.ByteLevel(add_prefix_space=False)
    tokenizer.decoder = library.decoders.ByteLevel()
    return str(tokenizer.to_str()).encode()
