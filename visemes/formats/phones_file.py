"""Timed phones, from whatever file holds them."""

import os
import re

from ..animation.track import FORMAT, MAX_BYTES, Track
from ..util.storage.text_files import read_text
from .azure import azure_phones
from .textgrid.phones import textgrid_phones
from .textgrid.reader import is_textgrid, parse_textgrid
from .timed_phones import TimedPhones


def read_phones(path: str | os.PathLike[str]) -> TimedPhones:
    """From a TextGrid, Azure viseme events or a track. The content tells which it is."""
    text, name = read_text(path, max_bytes=MAX_BYTES), str(path)
    if is_textgrid(text):
        return textgrid_phones(parse_textgrid(text, name=name), name=name)
    if re.search(rf'"format"\s*:\s*"{FORMAT}"', text):
        track = Track.from_json(text, name=name)
        return TimedPhones(
            phones=[span for span in track.phones if span.phone != "sil"], words=track.words, source=name
        )
    return azure_phones(text, name=name)
