"""A character speaking a recording, as a video file, on a machine with no screen. See docs/reference/video.md."""

from visemes import require_extra

# OpenGL's libraries are loaded only once a platform is chosen.
for _module in ("av", "scipy", "OpenGL", "pyrender"):
    require_extra("render", _module, load=_module == "av")

from .media.sound import mix  # noqa: E402
from .rendering import render  # noqa: E402
from .scene import Scene  # noqa: E402

__all__ = ["Scene", "mix", "render"]
