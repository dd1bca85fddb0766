"""Characters: reads a model, finds its face, and says how curves move it."""

from .character import Character, load_character
from .clips.baking import bake
from .clips.gltf_clip import bake_clip
from .clips.unity import unity_clip
from .errors import NoMouthError
from .mapping.mapping_file import Mapping
from .rig.evaluation import RigPose

__all__ = ["Character", "Mapping", "NoMouthError", "RigPose", "bake", "bake_clip", "load_character", "unity_clip"]
