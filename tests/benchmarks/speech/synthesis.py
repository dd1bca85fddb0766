"""How well synthetic speech and its track agree, and how quickly text becomes phones and speech.

    python -m tests.benchmarks.speech.synthesis

The recognizer hears the speech without knowing its text. `same_viseme` is the share of frames of speech in which it
gives the track's viseme, and `best_shift_ms` is how much later the track would have to be to agree best.
The recognizer helps to time a neural voice, so in English PocketSphinx also aligns the speech, as a second opinion.
"""

import json
import random
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import visemes
from avatar import voices
from tests.benchmarks.speech.measures import agreement_with_pocketsphinx
from visemes.text import cmudict

ROOT = Path(__file__).resolve().parents[3]
TEXTS = {
    "en": "My grandmother baked a plum pie in September. Bob promised to bring maybe five more maps. "
    "Which number should we choose, and why? The campers jumped from the old wooden bridge.",
    "es": "Mi abuela compró pan y pimientos en septiembre. Pablo prometió volver mañana por la mañana. "
    "¿Qué número buscamos, y por qué? El barco blanco llegó al puerto con poca gente.",
    "eu": "Amonak ogia eta piperrak erosi zituen irailean. Peiok bihar goizean mapa bat ekarriko du. "
    "Zenbat pertsona bizi dira mendi hartan? Ontzi zuria berandu iritsi zen portura.",
}
SHUT = 0.9

_TIME_TEXT = """
import sys, time
from visemes.text import pronounce
text = sys.stdin.read()
start = time.process_time()
pronounce("In 1984 we met Zorblax.")
ready = time.process_time()
pronounce(text)
print(ready - start, time.process_time() - ready)
"""


def measure() -> dict:
    results = {"text": _text_speed()}
    for lang, text in TEXTS.items():
        results[f"embedded {lang}"] = _voice(text, lang, None)
    try:
        results["neural en"] = _voice(TEXTS["en"], "en", voices.load_voice(voices.DEFAULT_VOICES["en"]))
    except voices.DownloadError as error:
        results["neural en"] = {"skipped": str(error)}
    return results


def _text_speed() -> dict:
    """A hard text: nearly every word is new, and one in ten is a number."""
    rng = random.Random(0)
    words = rng.choices([word for word in cmudict._entries() if word.isalpha()], k=9000)
    words += [str(rng.randrange(10 ** rng.randint(1, 6))) for _ in range(1000)]
    rng.shuffle(words)
    command = [sys.executable, "-c", _TIME_TEXT]
    times = subprocess.run(command, input=" ".join(words), cwd=ROOT, capture_output=True, text=True, check=True)
    start_up, all_words = map(float, times.stdout.split())
    return {"start_up_cpu_s": round(start_up, 2), "10000_words_cpu_s": round(all_words, 2)}


def _voice(text: str, lang: str, voice: visemes.PiperVoice | None) -> dict:
    visemes.say("a", lang=lang, voice=voice)
    start = time.process_time()
    next(visemes.say_sentences(text, lang=lang, voice=voice))
    first = time.process_time()
    speech = visemes.say(text, lang=lang, voice=voice)
    end = time.process_time()

    track = speech.track
    told = np.array([frame.viseme for frame in track.frames()])
    heard = np.array(
        [frame.viseme for frame in visemes.animate(speech.samples, sample_rate=speech.sample_rate).frames()]
    )
    agreement = {shift: (np.roll(told, shift) == heard)[np.roll(told, shift) != "sil"].mean() for shift in range(-8, 9)}
    closures = [
        track.curves["viseme_PP"][round(span.start * track.fps) : round(span.end * track.fps) + 1].max()
        for span in track.phones
        if span.phone in ("p", "b", "m")
    ]
    results = {
        "first_sentence_cpu_s": round(first - start, 3),
        "times_real_time": round(track.duration / (end - first), 1),
        "same_viseme": round(float(agreement[0]), 2),
        "best_shift_ms": 10 * max(agreement, key=agreement.get),
        "p_b_m_shut": f"{sum(closure >= SHUT for closure in closures)} of {len(closures)}",
    }
    if lang == "en":
        results["within_20_ms_of_pocketsphinx"] = round(agreement_with_pocketsphinx(speech), 2)
        results["glue_minus_glee"] = round(_pucker_in_g("glue", voice) - _pucker_in_g("glee", voice), 2)
    return results


def _pucker_in_g(word: str, voice: visemes.PiperVoice | None) -> float:
    track = visemes.say(word, voice=voice).track
    g = next(span for span in track.phones if span.phone == "ɡ")
    pucker = track.curves.get("mouthPucker", np.zeros(len(track.pitch)))
    return float(pucker[round(g.start * track.fps) : round(g.end * track.fps)].mean())


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
