"""Synthesises assets/samples/welcome.mp3, the page's sample.

    pip install piper-tts huggingface_hub
    python -m assets.recipes.sample

Piper is GPL and only this recipe runs it. The voice was trained from scratch on LJ Speech, which is in the public
domain. Piper draws unseeded noise, so every run gives a slightly different take.
"""

import importlib
from pathlib import Path

import numpy as np
import soundfile

VOICE = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
OUTPUT = Path(__file__).resolve().parent.parent / "samples" / "welcome.mp3"

# Full of the sounds that a viewer can check: p, b and m, f and v, th, oo and ee.
TEXT = (
    "Pleased to meet you! "
    "My lips move with every sound I hear. "
    "Five blue balloons, three maps, and a thin moon. "
    "Now you speak, and see for yourself."
)
PAUSE_SECONDS = 0.3
PEAK = 0.8


def main() -> None:
    # sample_words reads the text above, and needs no Piper.
    from piper import PiperVoice, SynthesisConfig

    download = importlib.import_module("huggingface_hub").hf_hub_download
    voice = PiperVoice.load(*(download("rhasspy/piper-voices", name) for name in (VOICE, f"{VOICE}.json")))
    sample_rate = voice.config.sample_rate
    pause = np.zeros(round(PAUSE_SECONDS * sample_rate), np.float32)
    parts = [pause]
    for sentence in voice.synthesize(
        TEXT, SynthesisConfig(length_scale=0.97, noise_scale=0.5, noise_w_scale=0.5, normalize_audio=False)
    ):
        parts += [sentence.audio_float_array, pause]
    samples = np.concatenate(parts)
    OUTPUT.parent.mkdir(exist_ok=True)
    soundfile.write(OUTPUT, samples * (PEAK / np.abs(samples).max()), sample_rate, compression_level=0.3)
    print(f"{OUTPUT.name}: {len(samples) / sample_rate:.1f} s, {OUTPUT.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
