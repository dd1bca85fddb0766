"""Makes the manual's pictures of both presenters: their visemes, their emotions, and some of their colours."""

import argparse
import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from trimesh.transformations import rotation_matrix

from avatar.body import STANCE
from avatar.characters import Character, load_character
from avatar.characters.character import BUILT_IN
from avatar.characters.mapping.poses import ARKIT_POSES
from avatar.video.drawing import LayerRenderer
from avatar.video.planning.camera import Camera, Proportions, framing
from avatar.video.planning.poses import Pose
from visemes.animation.curves import pose_values
from visemes.style.expressions import FACES

from .geometry.maths import Array, Y

BACKGROUND = "#39435a"
# Skin, hair and clothes.
LOOKS = (
    ("fair", "red", "charcoal"), ("light", "blond", "blue"), ("medium", "dark-brown", "plum"), ("tan", "grey", "teal"),
    ("brown", "black", "camel"), ("dark", "auburn", "red"), ("very-dark", "black", "grey"),
)  # fmt: skip
_LENS_METRES = 1.3
# The share of an emotion's strong pose that is shown.
_STRONG = 0.8


def tiles(
    character: Character, faces: Mapping[str, Array], size: tuple[int, int], *, view: str, degrees: float = 0
) -> list[Image.Image]:
    """A labelled picture of each face. `view` is "mouth" or "head"."""
    proportions, mouth = Proportions.of(character.table), character.table["face"]["mouth"]
    height, above = {"mouth": (0.105, 0.045), "head": (0.37, 0.225)}[view]
    window = framing("close", proportions, size[0] / size[1])._replace(
        top=mouth[1] + above, height=height, degrees=math.degrees(2 * math.atan(height / 2 / _LENS_METRES))
    )
    turn = rotation_matrix(math.radians(degrees), Y, np.subtract(mouth, (0, 0, 0.02)))
    renderer = LayerRenderer(character, size, shadow=False)
    layers = renderer([Pose(face.astype(np.float32), STANCE, Camera(window, size), turn) for face in faces.values()])
    renderer.close()
    pictures = []
    for label, layer in zip(faces, layers, strict=True):
        pictures.append(picture := Image.new("RGB", size, BACKGROUND))
        layer.draw(picture)
        ImageDraw.Draw(picture).text((6, size[1] - 5), label, font_size=16, anchor="ld", stroke_width=2, stroke_fill=0)
    return pictures


def laid_out(rows: list[list[Image.Image]]) -> Image.Image:
    width, height = (side + 2 for side in rows[0][0].size)
    sheet = Image.new("RGB", (width * max(map(len, rows)) - 2, height * len(rows) - 2), BACKGROUND)
    for down, row in enumerate(rows):
        for across, tile in enumerate(row):
            sheet.paste(tile, (across * width, down * height))
    return sheet


def viseme_rows(character: Character) -> list[list[Image.Image]]:
    """The last picture is th from the side."""
    faces = {name: pose_values(pose | {f"viseme_{name}": 1}) for name, pose in ARKIT_POSES.items()}
    row = tiles(character, faces, (180, 180), view="mouth")
    row += tiles(character, {"TH": faces["TH"]}, (180, 180), view="mouth", degrees=55)
    return [row[:8], row[8:]]


def emotion_rows(character: Character) -> list[list[Image.Image]]:
    faces = {name: pose_values(face.mild) + _STRONG * pose_values(face.strong) for name, face in FACES.items()}
    return [tiles(character, {"neutral": pose_values({})} | faces, (230, 320), view="head")]


def colour_rows(character: Character) -> list[list[Image.Image]]:
    looks = {skin: character.coloured(skin=skin, hair=hair, clothes=clothes) for skin, hair, clothes in LOOKS}
    face = pose_values({"mouthSmile": 0.2})
    return [[tiles(look, {skin: face}, (200, 270), view="head")[0] for skin, look in looks.items()]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out-dir", type=Path, default=Path(__file__).parents[3] / "docs" / "images")
    folder = parser.parse_args().out_dir
    presenters = [load_character(name) for name in BUILT_IN]
    for name, rows_of in (("visemes", viseme_rows), ("emotions", emotion_rows), ("colours", colour_rows)):
        sheet = laid_out([row for presenter in presenters for row in rows_of(presenter)])
        sheet.save(folder / f"{name}.jpg", quality=85, subsampling=0, optimize=True)


if __name__ == "__main__":
    main()
