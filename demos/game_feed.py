"""Drive a character in a game engine from the microphone, or from a recording.

python demos/game_feed.py osc://127.0.0.1:9000 [RECORDING]

demos/receivers has the other end, for Godot, Blender and a terminal. docs/reference/engines.md covers other programs.
"""

import argparse
from contextlib import suppress

import visemes
from avatar.live import Microphone, Playback, stream
from avatar.outputs import open_output

parser = argparse.ArgumentParser(description="Send a talking face to a game engine.")
parser.add_argument("url", help="where the game listens, such as osc://127.0.0.1:9000, vmc:// or livelink://")
parser.add_argument("recording", nargs="?", help="played in real time in place of the microphone")
args = parser.parse_args()

# The game animates the body and aims the eyes itself.
gestures = visemes.Gestures(gaze=0, idle=0)

try:
    with (
        open_output(args.url, fps=60) as game,
        Playback(args.recording) if args.recording else Microphone() as voice,
        suppress(KeyboardInterrupt),
    ):
        stream(voice, [game], gestures=gestures)
except visemes.InputError as error:
    raise SystemExit(error) from None
