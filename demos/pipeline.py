"""From a sheet of lines to the files that a game ships: python demos/pipeline.py [FOLDER]"""

import csv
import subprocess
import sys
from pathlib import Path

import visemes

# The recording's name, its text, language and emotion.
LINES = [
    ("guard_halt", "Stop! Nobody may pass before morning.", "en", "angry"),
    ("baker_hello", "Buenos días. El pan cuesta 2,50 €.", "es", "happy"),
]


def avatar(*arguments: str | Path) -> None:
    print("avatar", *arguments)
    subprocess.run([sys.executable, "-m", "avatar", *arguments], check=True)


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    # The embedded voice stands in for the actors.
    for name, text, lang, _ in LINES:
        visemes.say(text, lang=lang).save(folder / f"{name}.wav")
    sheet, tracks = folder / "lines.csv", folder / "tracks"
    with sheet.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([("audio", "text", "lang", "emotion"), *LINES])

    avatar("align", sheet, "--verbatim", "--out-dir", tracks)
    avatar("export", tracks, "--format", "glb-clip", "--proxy-meshes", "--fps", "30", "--out-dir", folder / "clips")
    avatar("export", tracks, "--format", "unity-anim", "--fps", "30", "--out-dir", folder / "unity")
    avatar("export", tracks, "-o", folder / "all-lines.glb")
    for path in sorted([*folder.rglob("*.glb"), *folder.rglob("*.anim")]):
        print(f"{path.stat().st_size / 1000:8.0f} kB  {path}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "pipeline-demo"))
