"""Decodes the corpora to 16 kHz in the work folder. Corpora that are already there are skipped."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray

from visemes.util.timing import SAMPLE_RATE

from . import store
from .corpora import READERS, Source

# These come from a mouth or sound like a scream, so they are no example of a mouth at rest.
_VOICE_LIKE = ("Baby cry", "Person sneeze", "Dog bark", "Rooster", "Chainsaw")


def decode(path: Path) -> NDArray[np.int16]:
    resampler = av.AudioResampler("s16", "mono", SAMPLE_RATE)
    try:
        with av.open(str(path), format="g722" if path.suffix == ".g722" else None) as container:
            fifo = av.AudioFifo()
            for frame in container.decode(audio=0):
                frame.pts = None
                fifo.write(frame)
            whole = fifo.read()
            parts = [out.to_ndarray()[0] for out in resampler.resample(whole)] if whole else []
    except (av.FFmpegError, ValueError) as error:
        print(f"skipped {path}: {error}")
        parts = []
    return np.concatenate([np.zeros(0, np.int16), *parts])


def write_speech(work: Path, name: str, sources: list[Source]) -> None:
    rows = [asdict(source) for source in sources]
    paths = [row.pop("path") for row in rows]
    about = ({"name": path.stem, **row} for path, row in zip(paths, rows, strict=True))
    with ProcessPoolExecutor() as pool:
        store.write(work, name, zip(about, pool.map(decode, paths, chunksize=32), strict=True))


def write_noise(corpora: Path, work: Path) -> None:
    """The last fold of ESC-10 and the last piece of Asterisk's music are kept for measuring."""
    clips = [path for path in sorted(corpora.glob("ESC-10/*/*.ogg")) if not path.parent.name.endswith(_VOICE_LIKE)]
    music = sorted(corpora.glob("asterisk/moh/*.g722"))
    groups = {
        "noise": [*(clip for clip in clips if not clip.name.startswith("5-")), *sorted(corpora.glob("noise/*"))],
        "noise-held-out": [clip for clip in clips if clip.name.startswith("5-")],
        "music": [*music[:-1], *sorted(corpora.glob("music/*"))],
        "music-held-out": music[-1:],
    }
    for name, paths in groups.items():
        if not (work / f"{name}.npy").exists():
            np.save(work / f"{name}.npy", np.concatenate([decode(path) for path in paths]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help=f"holds any of: {', '.join(READERS)}; and ESC-10, noise and music")
    parser.add_argument("work", type=Path)
    args = parser.parse_args()
    for folder, read in READERS.items():
        if (args.corpora / folder).is_dir() and not store.exists(args.work, folder):
            write_speech(args.work, folder, list(read(args.corpora / folder)))
    write_noise(args.corpora, args.work)


if __name__ == "__main__":
    main()
