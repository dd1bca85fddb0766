"""Stage an interview: python demos/interview.py [FOLDER] [--size 1280x720]

Two synthetic voices read interview.txt into one recording. Two characters then perform it, as interview.csv directs.
"""

import argparse
from contextlib import suppress
from pathlib import Path

import numpy as np
import soundfile

import visemes
from avatar.staging import perform, read_cues
from avatar.video import Scene, render
from avatar.voices import DownloadError, load_voice

SCRIPT, CUES = (Path(__file__).with_suffix(suffix) for suffix in (".txt", ".csv"))
# Kokoro's, and else Piper's.
VOICES = {"PRESENTER": ("af_heart", "en_US-ljspeech-medium"), "REPORTER": ("am_michael", "en_US-john-medium")}
RATE, LAST_PAUSE = 24_000, 1.2


def voice_of(speaker: str) -> visemes.KokoroVoice | visemes.PiperVoice | None:
    for name in VOICES[speaker]:
        with suppress(DownloadError):
            return load_voice(name)
    print(f"No voice could be downloaded for {speaker}, so the embedded one speaks.")
    return None


def record(path: Path) -> None:
    cast, takes = {speaker: voice_of(speaker) for speaker in VOICES}, []
    for line in SCRIPT.read_text("utf-8").splitlines():
        speaker, _, text = line.partition(": ")
        speech = visemes.say(text, voice=cast[speaker])
        length = round(len(speech.samples) * RATE / speech.sample_rate)
        takes.append(np.fft.irfft(np.fft.rfft(speech.samples), length) * length / len(speech.samples))
    soundfile.write(path, np.concatenate([*takes, np.zeros(round(LAST_PAUSE * RATE))]).clip(-1, 1), RATE)


def main(folder: Path, size: tuple[int, int]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    recording, video = folder / "interview.wav", folder / "interview.mp4"
    print(f"Speaking {recording}", flush=True)
    record(recording)
    track = visemes.align(recording, SCRIPT.read_text("utf-8"), verbatim=True)
    performance = perform(recording, track, people=["Presenter|built-in", "Reporter|built-in-2"], cues=read_cues(CUES))
    print(f"Rendering {video}, which lasts {performance.duration:.0f} s", flush=True)
    render(recording, performance, video, Scene(size=size, fps=25, captions=performance.captions()))  # type: ignore[arg-type]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Two characters stage an interview, from a script and a cue file.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path("interview-demo"))
    parser.add_argument("--size", default="1280x720", metavar="WxH")
    args = parser.parse_args()
    width, height = map(int, args.size.split("x"))
    main(args.folder, (width, height))
