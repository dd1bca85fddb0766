"""A model, and how curves move it."""

import copy
import math
import os
from pathlib import Path

from ..body import Skeleton
from ..resources import asset
from .anatomy import Anatomy
from .colours import recoloured
from .errors import NoMouthError, reading
from .loading.container import Json
from .loading.sources import open_source
from .mapping.controls import find_controls
from .mapping.mapping_file import Mapping, mapping_path, read_mapping_file
from .report import describe
from .rig.evaluation import Rig
from .rig.table import make_table

BUILT_IN = {"built-in": "character/default.glb", "built-in-2": "character/built-in-2.glb"}


class Character:
    """Made by `load_character`. `problem` says why it cannot speak, or is None. `files` are its files on disk."""

    def __init__(self, anatomy: Anatomy, mapping: Mapping, *, files: tuple[Path, ...] = ()) -> None:
        anatomy.check(mapping)
        self.files = files
        self._anatomy, self.mapping = anatomy, mapping
        self.model, self.nodes = anatomy.model, anatomy.nodes
        self.name = Path(self.model.name).name
        humanoid = anatomy.humanoid(mapping)
        with reading(self.model.name):
            self._controls = find_controls(
                anatomy.morphs, anatomy.names, anatomy.vrm, mapping, jaw_bone="jaw" in humanoid
            )
            self.skeleton = Skeleton(self.nodes.parents, self.nodes.local, humanoid, anatomy.geometry)
            self.table = make_table(anatomy, mapping, self._controls, self.skeleton)
            _check_finite(self.table)
            self.rig = Rig(self.table, anatomy.rest_weights(), self.skeleton)
        self.problem = None if self._controls.mouth else _no_mouth(self.model.name, len(anatomy.morphs.places))

    def remapped(self, mapping: Mapping) -> "Character":
        """The same model under another mapping. It may have a `problem`."""
        return Character(self._anatomy, mapping, files=self.files)

    def coloured(self, *, skin: str | None = None, hair: str | None = None, clothes: str | None = None) -> "Character":
        """The same character in other colours. Each is `#rrggbb` or a name, and None keeps the colour that it has."""
        given = {"skin": skin, "hair": hair, "clothes": clothes}
        if not (colours := {part: colour for part, colour in given.items() if colour is not None}):
            return self
        anatomy = copy.copy(self._anatomy)
        anatomy.model = copy.copy(self.model)
        anatomy.model.document = recoloured(self.model.document, colours, name=self.model.name)
        return Character(anatomy, self.mapping, files=self.files)

    def shape_mixes(self) -> dict[str, dict[str, float]]:
        """The morphs and weights that each ARKit shape drives, as a mapping would state them."""
        return {shape: self._anatomy.morphs.spelled_out(mix) for shape, mix in self._controls.shapes.items()}

    def morph_names(self, mesh: int) -> list[str]:
        """In the order of the mesh's targets."""
        return self._anatomy.morphs.of_mesh[mesh]

    def glb(self) -> bytes:
        """One file that refers to no other, with the nodes and meshes that `table` counts."""
        return self.model.glb()

    def report(self) -> Json:
        """What was found and what is missing, as `avatar inspect --json` prints it."""
        return describe(self._anatomy, self.mapping, self._controls, self.table, problem=self.problem)


def load_character(
    path: str | os.PathLike[str] | None = None,
    *,
    mapping: Mapping | str | os.PathLike[str] | None = None,
    need_mouth: bool = True,
    name: str | None = None,
) -> Character:
    """Reads a glTF, GLB or VRM file, key faces, or a folder or zip that holds one.

    Without `mapping`, the one beside the model is used. A file that cannot be read raises InputError. A valid model
    with no mouth raises NoMouthError, unless `need_mouth` is false. Messages call the file `name`, if that is given.
    """
    source = (
        asset(BUILT_IN["built-in"])
        if path is None
        else asset(BUILT_IN[os.fspath(path)])
        if is_built_in(path)
        else Path(path)
    )
    files = [source, mapping_path(source)]
    with reading(name := name or str(source)):
        model, beside = open_source(source, name=name, files_read=files)
        anatomy = Anatomy(model)
    if not isinstance(mapping, Mapping):
        files += [] if mapping is None else [Path(mapping)]
        file = beside() if mapping is None else read_mapping_file(mapping)
        mapping = anatomy.read_mapping(*file) if file else Mapping()
    character = Character(anatomy, mapping, files=tuple(filter(os.path.isfile, dict.fromkeys(files))))
    if need_mouth and character.problem:
        raise NoMouthError(character.problem)
    return character


def is_built_in(path: str | os.PathLike[str]) -> bool:
    """Whether the path names a built-in character. A real file or folder of that name takes precedence."""
    return os.fspath(path) in BUILT_IN and not os.path.lexists(path)


def _no_mouth(name: str, morphs: int) -> str:
    if not morphs:
        return (
            f"{name}: has no mouth that can move (no morphs and no jaw bone); "
            "export it with its shape keys, or name its jaw bone in a mapping file"
        )
    return (
        f"{name}: has no mouth under a known name, among {morphs:,} morph{'s' * (morphs > 1)}; "
        "list them with `avatar inspect`, and name the visemes in a mapping file or on the page"
    )


def _check_finite(value: object) -> None:
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            _check_finite(item)
    elif isinstance(value, float) and not math.isfinite(value):
        raise ValueError("its numbers overflow")
