"""The presenter's body: poses that fit any humanoid, motions from BVH files, and gestures that follow a voice."""

from .body import Body
from .bones import BONES, BodyPose
from .conversation.gaze import Gaze
from .motion import MOTIONS, Motion
from .procedural.posing import STANCE
from .rigging.skeleton import Skeleton

__all__ = ["BONES", "MOTIONS", "STANCE", "Body", "BodyPose", "Gaze", "Motion", "Skeleton"]
