"""Runs clocks.ts."""

import json

from tests.web.node import run_script


def simulate(minutes: float) -> dict:
    return json.loads(run_script("audio/clocks.ts", minutes))
