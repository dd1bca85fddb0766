"""What the readers of containers have in common."""

from typing import NamedTuple


class Packet(NamedTuple):
    """One of the chosen sound track that decodes to one frame, or one of a video track."""

    # In seconds on the container's clock, where the container states it.
    time: float | None
    is_video: bool = False


def number(data: bytes) -> int:
    return int.from_bytes(data, "big")
