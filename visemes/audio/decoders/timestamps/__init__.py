"""When each packet of a file's sound is to be played.

avioflow decodes packets one after another, and hides their timestamps. These readers take them from the container.
"""

from .gaps import DecodedFrame, with_gaps
from .timeline import Timeline

__all__ = ["DecodedFrame", "Timeline", "with_gaps"]
