"""Makes docs/images/visemes.jpg: the presenter, and each viseme from the front and the side."""

import argparse
from pathlib import Path

from PIL import Image, ImageDraw

from avatar.characters.mapping.poses import ARKIT_POSES

from .photograph import open_stage, photograph

ROOT = Path(__file__).parents[3]
BACKGROUND = "#2f3545"
COLUMNS = 3
FRONT_WIDTH, SIDE_WIDTH, TILE_HEIGHT, GUTTER = 160, 110, 170, 6
PORTRAIT_WIDTH = 560
# The size of each photograph, and the top left corner of the mouth's tile in it.
PHOTO = (640, 640)
CORNERS = {"face": (240, 296), "side": (452, 296)}


def contact_sheet(character: Path) -> Image.Image:
    cell_width, cell_height = FRONT_WIDTH + SIDE_WIDTH + 2 * GUTTER, TILE_HEIGHT + GUTTER
    height = len(ARKIT_POSES) // COLUMNS * cell_height - GUTTER
    sheet = Image.new("RGB", (PORTRAIT_WIDTH + COLUMNS * cell_width, height), BACKGROUND)
    with open_stage(character) as stage:
        portrait = photograph(stage, "face", {}, (PORTRAIT_WIDTH, height))
        sheet.paste(portrait, (0, 0), portrait)
        for index, (viseme, pose) in enumerate(ARKIT_POSES.items()):
            x, y = PORTRAIT_WIDTH + index % COLUMNS * cell_width, index // COLUMNS * cell_height
            for shot, offset, width in (("face", GUTTER, FRONT_WIDTH), ("side", 2 * GUTTER + FRONT_WIDTH, SIDE_WIDTH)):
                left, top = CORNERS[shot]
                photo = photograph(stage, shot, pose | {f"viseme_{viseme}": 1}, PHOTO)
                tile = photo.crop((left, top, left + width, top + TILE_HEIGHT))
                sheet.paste(tile, (x + offset, y), tile)
            corner = (x + cell_width - 4, y + TILE_HEIGHT - 4)
            ImageDraw.Draw(sheet).text(
                corner, viseme, font_size=20, anchor="rb", stroke_width=3, stroke_fill=BACKGROUND
            )
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--character", type=Path, default=ROOT / "assets" / "character" / "default.glb")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "docs" / "images" / "visemes.jpg")
    args = parser.parse_args()
    contact_sheet(args.character).save(args.output, quality=84, subsampling=0, optimize=True)


if __name__ == "__main__":
    main()
