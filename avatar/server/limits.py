"""What one server takes on. docs/reference/limits.md states each figure."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    upload_bytes: int = 1_000_000_000
    script_bytes: int = 2_000_000  # also of the words that are sent for captions
    track_bytes: int = 200_000_000  # of one that is sent to be exported
    recording_seconds: float = 30 * 60
    uploads: int = 4  # being received, analysed or sent back
    analyses: int = 2  # one process each
    analysis_seconds: float = 600
    text_characters: int = 5000
    attempts: int = 32  # in the trainer, being received or scored: a class may speak at once
    attempt_bytes: int = 50_000_000
    attempt_seconds: float = 60
    characters: int = 200  # that are stored
    character_bytes: int = 500_000_000
    character_files: int = 2000
    calibration_bytes: int = 100_000_000
    requests: int = 128
    sockets: int = 128
    voices: int = 48
    viewers: int = 32  # of the studio: desks and program pages
    message_bytes: int = 65_536
    speed: float = 8  # seconds of audio that a socket may send in a second
    burst_seconds: float = 10  # of audio taken at once, so that a voice catches up after a stall
    stall_seconds: float = 20  # for a client that stops sending a body, or stops reading

    @classmethod
    def for_cores(cls, cores: int) -> "Limits":
        """The defaults suit two cores. More cores do not raise them, since one event loop carries every message."""
        return cls(voices=24) if cores == 1 else cls()
