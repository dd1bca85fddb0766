"""Builds and runs the C programs of these tests."""

import subprocess
import sys
from pathlib import Path

import numpy as np

import visemes
from visemes.core.sources import sources
from visemes.engine.model.loading import MODEL_PATH

ROOT = Path(__file__).resolve().parents[2]
ZIG = (sys.executable, "-m", "ziglang", "cc")
FLAGS = ("-std=c11", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror")


def output(*command, **options):
    done = subprocess.run([*map(str, command)], capture_output=True, **options)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return done.stdout


def build_sdk(folder, *targets):
    output(sys.executable, ROOT / "scripts/build_sdk.py", *targets, "-o", folder)
    return folder


def run_core_tests(command, speech_file):
    """Gives the name of the kernels, and a checksum of frames."""
    return tuple(output(*command, MODEL_PATH, speech_file).decode().split())


def build_core_tests(compiler, program):
    output(*compiler, *FLAGS, ROOT / "tests/core/core_tests.c", *sources(for_python=False), "-lm", "-o", program)
    return program


def assert_jaw_is_pythons(command, sdk, speech):
    pcm = np.round(speech * 32_767).astype("<i2")
    printed = np.array(output(*command, sdk / "visemes.model", input=pcm.tobytes()).split(), float)
    wanted = visemes.animate(pcm / 32_768, sample_rate=16_000, delay=0.04).curves["jawOpen"]
    assert wanted.max() > 0.15
    # It prints four decimals.
    np.testing.assert_allclose(printed, wanted, atol=5.1e-5, rtol=0)
