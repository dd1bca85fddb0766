"""The files of a Whisper model, in the Transformers layout and in CTranslate2's."""

from collections.abc import Callable
from pathlib import Path

from ...util.errors import InputError
from ...util.storage import jsonio

CONFIG, GENERATION, TOKENIZER = "config.json", "generation_config.json", "tokenizer.json"
CONVERTED, INDEX = "model.bin", ".index.json"
# As OpenAI publishes its models.
FILES = ("model.safetensors", CONFIG, GENERATION, TOKENIZER)
_WEIGHTS = (CONVERTED, FILES[0], FILES[0] + INDEX, "pytorch_model.bin", "pytorch_model.bin" + INDEX)


def model_files(has: Callable[[str], bool], place: object) -> list[str]:
    """Those that are needed, of the ones that a folder or a repository `has`. The weights or their index come last."""

    def first(*names: str) -> str:
        if found := next(filter(has, names), None):
            return found
        raise InputError(f"{place}: has no {names[0]}; name a Whisper model in the Transformers or CTranslate2 layout")

    weights = next(filter(has, _WEIGHTS), None) or first(FILES[0])
    if weights == CONVERTED:
        return [first(CONFIG), first("vocabulary.json", "vocabulary.txt"), *filter(has, [TOKENIZER]), weights]
    words = [TOKENIZER] if first(TOKENIZER, "vocab.json") == TOKENIZER else ["vocab.json", first("added_tokens.json")]
    return [first(CONFIG), *filter(has, [GENERATION]), *words, weights]


def files_in(folder: Path) -> list[str]:
    return model_files(lambda name: (folder / name).is_file(), folder)


def shards(folder: Path, weights: str) -> list[str]:
    """The files that hold the weights. A large model has several, and an index of them."""
    if not weights.endswith(INDEX):
        return [weights]
    return sorted({Path(name).name for name in jsonio.decode((folder / weights).read_bytes())["weight_map"].values()})
