"""Whisper's published weights to CTranslate2's format. The library's own converter needs PyTorch; this does not."""

import hashlib
import os
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ...util.dependencies.extras import require_extra
from ...util.errors import InputError
from ...util.storage import jsonio
from .layouts import CONFIG, CONVERTED, GENERATION, TOKENIZER, files_in, shards
from .vocabulary import read_tokens, tokenizer_json
from .weights import read_weights

_VERSION = 2


def converted(folder: Path) -> Path:
    """A folder that CTranslate2 can load. It is made once, with 8-bit weights, in the user's cache."""
    if (listed := files_in(folder)[-1]) == CONVERTED:
        return folder
    parts = [folder / name for name in shards(folder, listed)]
    weights = parts[0].resolve()
    identity = f"{_VERSION} {weights.as_uri()} {weights.stat().st_size} {weights.stat().st_mtime_ns}"
    usual = require_extra("speech", "platformdirs").user_cache_path("talking-avatar", appauthor=False)
    cache = Path(os.environ.get("AVATAR_CACHE") or usual, "whisper")
    target = cache / hashlib.sha256(identity.encode()).hexdigest()[:16]
    if not target.is_dir():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as name:
            (draft := Path(name, "model")).mkdir()
            _specification(folder, parts).save(str(draft))
            (draft / TOKENIZER).write_bytes(tokenizer_json(folder))
            try:
                draft.rename(target)
            except OSError:
                # Another process may have been quicker.
                if not target.is_dir():
                    raise
    return target


def _specification(folder: Path, parts: list[Path]) -> Any:
    config = jsonio.decode((folder / CONFIG).read_bytes())
    if (kind := config.get("model_type", "whisper")) != "whisper":
        raise InputError(f"{folder}: holds a model of the type {kind}; name a Whisper model")
    weights = {name: array for part in parts for name, array in read_weights(part).items()}
    sizes = (config[f"{side}_{size}"] for side in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    spec = require_extra("speech", "ctranslate2.specs").WhisperSpec(*sizes)

    def fill(layer: Any, *names: str) -> None:
        """Several projections become one. Those of the keys have no bias."""
        matrices = [weights.pop(f"model.{name}.weight") for name in names]
        biases = [
            weights.get(f"model.{name}.bias", np.zeros(len(m), m.dtype))
            for name, m in zip(names, matrices, strict=True)
        ]
        fields = ("gamma", "beta") if names[0].endswith("layer_norm") else ("weight", "bias")
        for field, parts in zip(fields, (matrices, biases), strict=True):
            setattr(layer, field, np.concatenate(parts))

    def fill_attention(attention: Any, name: str, *groups: str) -> None:
        for linear, group in zip(attention.linear, (*groups, "out"), strict=True):
            fill(linear, *(f"{name}.{part}_proj" for part in group.split()))
        fill(attention.layer_norm, f"{name}_layer_norm")

    for side, stack in {"encoder": spec.encoder, "decoder": spec.decoder}.items():
        stack.position_encodings.encodings = weights[f"model.{side}.embed_positions.weight"]
        fill(stack.layer_norm, f"{side}.layer_norm")
        for number, layer in enumerate(stack.layer):
            name = f"{side}.layers.{number}"
            fill_attention(layer.self_attention, f"{name}.self_attn", "q k v")
            if side == "decoder":
                fill_attention(layer.attention, f"{name}.encoder_attn", "q", "k v")
            fill(layer.ffn.linear_0, f"{name}.fc1")
            fill(layer.ffn.linear_1, f"{name}.fc2")
            fill(layer.ffn.layer_norm, f"{name}.final_layer_norm")
    fill(spec.encoder.conv1, "encoder.conv1")
    fill(spec.encoder.conv2, "encoder.conv2")
    # These two share their weights, so a file may have either.
    embeddings = weights.get("model.decoder.embed_tokens.weight", weights.get("proj_out.weight"))
    spec.decoder.embeddings.weight = embeddings
    spec.decoder.projection.weight = weights.get("proj_out.weight", embeddings)

    tokens = read_tokens(folder, config["vocab_size"])
    spec.register_vocabulary(tokens)
    spec.config.suppress_ids = []
    spec.config.suppress_ids_begin = [tokens.index("Ġ"), tokens.index("<|endoftext|>")]
    spec.config.lang_ids = list(range(tokens.index("<|startoftranscript|>") + 1, tokens.index("<|translate|>")))
    spec.config.alignment_heads = _alignment_heads(folder, config)
    spec.validate()
    spec.optimize(quantization="int8")
    return spec


def _alignment_heads(folder: Path, config: dict[str, Any]) -> list[tuple[int, int]]:
    """The heads whose attention follows the speech. Where none are stated, OpenAI takes the decoder's upper half."""
    layers, heads = config["decoder_layers"], config["decoder_attention_heads"]
    generation = jsonio.decode(path.read_bytes()) if (path := folder / GENERATION).is_file() else {}
    stated = [(layer, head) for layer, head in generation.get("alignment_heads") or () if layer < layers]
    return stated or [(layer, head) for layer in range(layers // 2, layers) for head in range(heads)]
