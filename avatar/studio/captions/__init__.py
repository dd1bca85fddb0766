"""Live captions of a show. docs/reference/studio.md describes them."""

from .captioner import Captioner
from .feeds.destinations import Destination, open_destination
from .recognition import CaptionModels

__all__ = ["CaptionModels", "Captioner", "Destination", "open_destination"]
