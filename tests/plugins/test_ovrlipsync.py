"""The stand-in for OVRLipSync, on Linux. tests/core/platforms.py runs it elsewhere, and mono.py from C#."""

import os
import platform
import re

import numpy as np
import pytest
import soundfile

from tests.core.building import FLAGS, ROOT, ZIG, build_sdk, output
from tests.plugins import calling

NATIVE = f"linux-{platform.machine()}"
STAND_IN = ROOT / "plugins/ovrlipsync"
pytestmark = pytest.mark.skipif(platform.system() != "Linux", reason="links and inspects a Linux library")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return build_sdk(tmp_path_factory.mktemp("sdk"), NATIVE) / NATIVE


@pytest.fixture(scope="module")
def environment(folder):
    return {**os.environ, "LD_LIBRARY_PATH": str(folder)}


def exports(folder):
    return output("nm", "-D", "--defined-only", "--format=just-symbols", folder / "libOVRLipSync.so").decode().split()


def test_a_caller_gets_pythons_weights(folder, environment, program, speech):
    caller = calling.build_caller([program("gcc")], folder)
    calling.assert_caller_gets_pythons_weights([caller], speech, folder, env=environment)


def test_real_laughs_score_and_speech_does_not(folder, shared, speech):
    library, laughs = folder / "libOVRLipSync.so", sorted(shared.glob("data/voices/laugh-*.flac"))
    recordings = [soundfile.read(path) for path in laughs]
    assert {rate for _, rate in recordings} == {16_000}
    peaks = [calling.laughter_scores(library, samples).max() for samples, _ in recordings]
    assert sum(peak > 0.5 for peak in peaks) >= 5
    assert calling.laughter_scores(library, speech).max() < 0.25
    assert not calling.laughter_scores(library, recordings[np.argmax(peaks)][0], provider=1).any()


def test_the_sanitizers_find_nothing(folder, program, speech):
    """The core has its own such test, so here it is the SDK's."""
    output(*ZIG, "-O2", "-c", STAND_IN / "embedded_model.c", "-o", folder / "model.o")
    own = [path for path in STAND_IN.glob("*.c") if path.stem != "embedded_model"]
    sanitized = "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", f"-I{STAND_IN}"
    linking = folder / "model.o", f"-L{folder}", f"-Wl,-rpath,{folder}", "-lvisemes", "-lm", "-pthread"
    output(program("gcc"), *FLAGS, *sanitized, calling.CALLER, *own, *linking, "-o", folder / "sanitized")
    calling.assert_caller_gets_pythons_weights([folder / "sanitized"], speech, folder)


def test_the_demo_names_the_strongest_viseme(folder, environment, program, speech):
    demo = calling.linked([program("gcc")], ROOT / "demos/ovr_visemes.c", folder, folder / "demo", *FLAGS)
    lines = output(demo, input=calling.as_pcm(speech).tobytes(), env=environment).decode().splitlines()
    names = [{"I": "ih", "O": "oh", "U": "ou"}.get(name, name) for name in calling.ORDER]
    wanted = [names[best] for best in calling.pythons_weights(speech).argmax(axis=1)]
    assert [line.split()[0] for line in lines[calling.BUFFERS_OF_DELAY :]] == wanted
    assert len(set(wanted)) >= 5


def test_each_function_is_exported_for_c_for_cpp_and_for_csharp_and_nothing_else(folder):
    """C++ that keeps Meta's header has no extern "C"."""
    header = (STAND_IN / "OVRLipSync.h").read_text("utf-8")
    names = re.findall(r"^OVR_LIPSYNC_API .*?(\w+)\(", header, re.MULTILINE)
    uses = ", ".join(f"(void *){name}" for name in names)
    (folder / "mangled.cpp").write_text(f"{header.replace('__cplusplus', 'NEVER')}\nvoid *uses[] = {{{uses}}};\n")
    output(*ZIG, "-O2", "-c", folder / "mangled.cpp", "-o", folder / "mangled.o")
    mangled = output("nm", "-u", "--format=just-symbols", folder / "mangled.o").decode().split()
    assert sorted(exports(folder)) == sorted([*names, *mangled, *(name.replace("_", "Dll_") for name in names)])


def test_the_library_holds_the_present_model_and_stays_under_4_mb(folder):
    library = (folder / "libOVRLipSync.so").read_bytes()
    assert (folder.parent / "visemes.model").read_bytes() in library
    assert len(library) < 4e6
