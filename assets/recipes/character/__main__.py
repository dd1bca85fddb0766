"""Builds the presenters in assets/character."""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

from avatar.characters.character import BUILT_IN

from .body.figure import shape_figure
from .body.source import MakeHuman, download
from .clothing.clothes import build_clothes
from .gltf.export import export
from .hair.bob import build_bob
from .hair.short import build_short_hair
from .head.eyes import build_eyes
from .head.lashes import build_lashes
from .head.lids import fit_blinks, fit_squints
from .head.lips import sculpt_lips
from .head.poses import add_visemes
from .head.teeth import build_teeth
from .head.tongue import build_tongue
from .presenters import PRESENTERS, Presenter
from .shade import bake_shade
from .skin import build_skin

ASSETS = Path(__file__).parents[2]
_HAIRSTYLES = {"bob": build_bob, "short": build_short_hair}


def build(source: MakeHuman, presenter: Presenter) -> bytes:
    figure = shape_figure(source, presenter)
    sculpt_lips(figure)
    fit_blinks(figure)
    fit_squints(figure)
    parts = [
        *build_skin(figure),
        *build_eyes(figure),
        build_lashes(figure),
        build_teeth(figure),
        build_tongue(figure),
        *_HAIRSTYLES[presenter.hairstyle](figure),
        *build_clothes(figure),
    ]
    bake_shade(parts)
    for part in parts:
        part.mesh = part.mesh.scaled(presenter.size)
        if part.mesh.morphs:
            add_visemes(part.mesh)
    return export(parts, replace(figure.skeleton, joints=presenter.size * figure.skeleton.joints))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m assets.recipes.character", description=__doc__)
    parser.add_argument("--only", choices=PRESENTERS, help="build this one alone")
    parser.add_argument("--out-dir", type=Path, default=ASSETS / "character", help="the folder to write to")
    parser.add_argument("--cache", type=Path, help="a folder to keep the downloaded source data in")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        source = MakeHuman(download(args.cache or Path(scratch)))
    for name in [args.only] if args.only else PRESENTERS:
        output = args.out_dir / Path(BUILT_IN[name]).name
        size = output.write_bytes(build(source, PRESENTERS[name]))
        print(f"{output}: {size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
