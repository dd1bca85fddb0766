"""Whisper's published weights to CTranslate2's format. The library's own converter needs PyTorch; this does not."""

import hashlib
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ..util import jsonio
from ..util.errors import InputError
from ..util.extras import require_extra
from .vocabulary import read_tokens

FILES = ("model.safetensors", "config.json", "generation_config.json", "tokenizer.json")
_VERSION = 2


def converted(folder: Path) -> Path:
    """A folder that CTranslate2 can load. It is made once, with 8-bit weights, in the user's cache."""
    if (folder / "model.bin").is_file():
        return folder
    if missing := [name for name in FILES if not (folder / name).is_file()]:
        raise InputError(
            f"{folder}: has no {missing[0]}; name a Whisper model in the Transformers or CTranslate2 layout"
        )
    weights = (folder / FILES[0]).resolve()
    identity = f"{_VERSION} {weights.as_uri()} {weights.stat().st_size} {weights.stat().st_mtime_ns}"
    usual = require_extra("speech", "platformdirs").user_cache_path("talking-avatar", appauthor=False)
    cache = Path(os.environ.get("AVATAR_CACHE") or usual, "whisper")
    target = cache / hashlib.sha256(identity.encode()).hexdigest()[:16]
    if not target.is_dir():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as name:
            (draft := Path(name, "model")).mkdir()
            _specification(folder).save(str(draft))
            shutil.copyfile(folder / FILES[3], draft / FILES[3])
            try:
                draft.rename(target)
            except OSError:
                # Another process may have been quicker.
                if not target.is_dir():
                    raise
    return target


def _specification(folder: Path) -> Any:
    weights = require_extra("speech", "safetensors.numpy").load_file(folder / FILES[0])
    config, generation = (jsonio.decode((folder / name).read_bytes()) for name in FILES[1:3])
    sizes = (config[f"{side}_{size}"] for side in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    spec = require_extra("speech", "ctranslate2.specs").WhisperSpec(*sizes)

    def fill(layer: Any, *names: str) -> None:
        """Several projections become one. Those of the keys have no bias."""
        matrices = [weights[f"model.{name}.weight"] for name in names]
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
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = weights["model.decoder.embed_tokens.weight"]

    spec.register_vocabulary(read_tokens(folder / FILES[3], config["vocab_size"]))
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.validate()
    spec.optimize(quantization="int8")
    return spec
