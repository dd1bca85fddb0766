"""Characters: reads a model, finds its face, and says how curves move it."""

from .baking import bake
from .character import Character, load_character
from .errors import NoMouthError
from .mapping.mapping_file import Mapping
from .rig.evaluation import RigPose

__all__ = ["Character", "Mapping", "NoMouthError", "RigPose", "bake", "load_character"]
