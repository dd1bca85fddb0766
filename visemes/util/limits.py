"""How large a text may be. docs/reference/limits.md states each figure."""

from .errors import InputError

MEGABYTE = 10**6

# Six hours of fast speech have about half of this.
MAX_SCRIPT_CHARACTERS = 1_000_000
# About six hours when spoken.
MAX_SPOKEN_CHARACTERS = 300_000
# Plain text, captions and lexicons. CMUdict has 4 MB.
MAX_TEXT_BYTES = 20 * MEGABYTE
MAX_LINES = 500_000
# A TextGrid of the longest recording has about half of this.
MAX_TEXTGRID_BYTES = 200 * MEGABYTE
MAX_EVENT_CHARACTERS = 50_000_000
MAX_PROFILE_BYTES = 2 * MEGABYTE
MAX_REFERENCE_BYTES = 20 * MEGABYTE
# The least and the most that subtitles can be set to: characters a second, and characters a line.
READING_SPEEDS, LINE_LENGTHS = (4, 60), (10, 80)
# The speeds at which a text can be spoken, as factors of the voice's own pace.
SLOWEST_SPEECH, FASTEST_SPEECH = 0.25, 4.0


def check_limit(name: object, what: str, amount: int, limit: int) -> None:
    if amount > limit:
        raise InputError(f"{name}: has {amount:,} {what}, and the limit is {limit:,}; check that it is the right one")
