"""The SDK as a game or a page gets it. platforms.py runs it on other processors and systems."""

import platform
import re
import subprocess

import numpy as np
import pytest

from tests.core.building import ZIG, assert_jaw_is_pythons, build_sdk, output
from visemes.engine.voice import Voice

NATIVE = f"linux-{platform.machine()}"
pytestmark = pytest.mark.skipif(platform.system() != "Linux", reason="links and inspects a Linux library")


@pytest.fixture(scope="module")
def sdk(tmp_path_factory):
    return build_sdk(tmp_path_factory.mktemp("sdk"), NATIVE, "wasm32")


@pytest.fixture(scope="module")
def jaw(sdk, program):
    linking = f"-L{sdk / NATIVE}", f"-Wl,-rpath,{sdk / NATIVE}", "-lvisemes"
    strict = "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"
    output(program("gcc"), *strict, sdk / "jaw.c", f"-I{sdk / 'include'}", *linking, "-o", sdk / "jaw")
    return sdk / "jaw"


def test_the_demo_prints_pythons_jaw(sdk, jaw, speech):
    assert_jaw_is_pythons([jaw], sdk, speech)


@pytest.mark.parametrize(("model", "cause"), [("missing", "cannot be read"), ("LICENSE", "not a model file")])
def test_the_demo_names_a_bad_model(sdk, jaw, model, cause):
    done = subprocess.run([jaw, sdk / model], input="", capture_output=True, text=True)
    assert done.returncode == 1
    assert re.fullmatch(f"jaw: .*{model}: .*{cause}; .*\n", done.stderr)


@pytest.mark.parametrize(("rate", "delay_ms"), [(16_000, 40), (44_100, 0), (11_025, 200), (48_000, -1)])
def test_webassembly_gives_pythons_frames_to_the_last_bit(root, sdk, program, speech, rate, delay_ms):
    samples = np.tile(speech, 4)
    frames = output(program("node"), root / "tests/core/frames.mjs", sdk, rate, delay_ms, input=samples.tobytes())
    voice = Voice(rate, None if delay_ms < 0 else delay_ms / 1000)
    assert frames == voice.push(samples).tobytes() + voice.flush().tobytes()


def test_the_library_exports_its_header_and_nothing_else(sdk):
    declared = re.findall(r"^VISEMES_API .*?(\w+)\(", (sdk / "include/visemes.h").read_text("utf-8"), re.MULTILINE)
    exported = output("nm", "-D", "--defined-only", "--format=just-symbols", sdk / NATIVE / "libvisemes.so").decode()
    assert sorted(exported.split()) == sorted(declared)
    assert all(name.startswith("visemes_") for name in declared)


def test_the_header_compiles_as_cpp(sdk):
    output(*ZIG, "-x", "c++", "-Wall", "-Wextra", "-Werror", "-c", sdk / "include/visemes.h", "-o", sdk / "header.o")


@pytest.mark.parametrize("library", [f"{NATIVE}/libvisemes.so", "wasm32/visemes.wasm"])
def test_a_library_and_the_model_stay_under_4_mb(sdk, library):
    assert sum((sdk / name).stat().st_size for name in (library, "visemes.model")) < 4e6
