"""Remakes the picture of docs/guides/video-producer.md from the guide's own script and cues."""

import contextlib
import re
import tempfile
import textwrap
from pathlib import Path

import av
from PIL import Image

import visemes
from avatar.cli.main import main as avatar

ROOT = Path(__file__).resolve().parents[2]
WIDTH, HEIGHT, GAP, FPS = 960, 540, 8, 5
# A frame is taken in the middle of each of these words.
WORDS = ("storm", "Friday.")


def render_example() -> list[Image.Image]:
    guide = (ROOT / "docs/guides/video-producer.md").read_text("utf-8")
    for name, block in zip(("news.txt", "cues.csv"), re.findall(r"```text\n(.*?) *```", guide, re.DOTALL), strict=True):
        Path(name).write_text(textwrap.dedent(block), "utf-8")
    render = f"render news.wav --track news.json --cues cues.csv --size {WIDTH}x{HEIGHT} --fps {FPS} -o news.mp4"
    for command in ("say --text news.txt -o news.wav", render):
        assert avatar(command.split()) == 0
    middles = {word.word: (word.start + word.end) / 2 for word in visemes.Track.load("news.json").words}
    with av.open("news.mp4") as video:
        frames = [frame.to_image() for frame in video.decode(video=0)]
    return [frames[round(middles[word] * FPS)] for word in WORDS]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        frames = render_example()
    picture = Image.new("RGB", (len(frames) * (WIDTH + GAP) - GAP, HEIGHT), "white")
    for place, frame in enumerate(frames):
        picture.paste(frame, (place * (WIDTH + GAP), 0))
    picture.save(ROOT / "docs/images/video.jpg", quality=85)


if __name__ == "__main__":
    main()
