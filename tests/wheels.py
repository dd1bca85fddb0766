"""Builds every wheel, and reads in its library what it was built for. `make test-platforms` runs this file."""

import re
import struct
import sys
import zipfile

import pytest

from tests.core.building import ROOT, output
from visemes.core import lib
from visemes.core.sources import digest

ELF = {62: "x86_64", 183: "aarch64"}
PE = {0x8664: "amd64"}
MACH_O = {0x01000007: "x86_64", 0x0100000C: "arm64"}
BUILD_VERSION = 0x32
TAGS = ["manylinux_2_17_x86_64", "manylinux_2_17_aarch64", "win_amd64", "macosx_11_0_x86_64", "macosx_11_0_arm64"]


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    output(sys.executable, ROOT / "scripts/build_wheels.py", "-o", folder := tmp_path_factory.mktemp("wheels"))
    return folder


def true_tag(library):
    def word(offset, kind="I"):
        return struct.unpack_from(f"<{kind}", library, offset)[0]

    if library.startswith(b"\x7fELF"):
        assert max(map(int, re.findall(rb"GLIBC_2\.(\d+)", library))) <= 17
        return f"manylinux_2_17_{ELF[word(18, 'H')]}"
    if library.startswith(b"MZ"):
        return f"win_{PE[word(word(60) + 4, 'H')]}"
    command = 32
    while word(command) != BUILD_VERSION:
        command += word(command + 4)
    return f"macosx_{word(command + 14, 'H')}_{word(command + 13, 'B')}_{MACH_O[word(4)]}"


@pytest.mark.parametrize("tag", TAGS)
def test_a_wheel_holds_the_library_that_its_tag_promises(wheels, tag, tmp_path):
    [path] = wheels.glob(f"*-py3-none-{tag}.whl")
    # Unpacking checks each file against the wheel's record.
    output(sys.executable, "-m", "wheel", "unpack", path, "--dest", tmp_path)
    assert re.findall("Tag: (.*)", next(tmp_path.glob("*/*.dist-info/WHEEL")).read_text()) == [f"py3-none-{tag}"]
    library = zipfile.ZipFile(path).read("visemes/core/core.bin")
    assert true_tag(library) == tag
    assert digest().encode() in library
    functions = [name for name in dir(lib) if name.islower()]
    assert functions
    assert [name for name in functions if f"{name}\0".encode() not in library] == []


def test_every_file_is_within_pypis_limit(wheels):
    sizes = [path.stat().st_size for path in wheels.iterdir()]
    assert len(sizes) == len(TAGS) + 1
    assert max(sizes) < 100e6
