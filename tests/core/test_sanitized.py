"""The C tests and the fuzzer, under the address and undefined-behaviour sanitizers."""

import os

import pytest

from tests.core.building import FLAGS, ROOT, output, run_core_tests
from visemes.core.sources import sources
from visemes.engine.model.loading import MODEL_PATH, usable_kernels

SANITIZED = (*FLAGS, "-O1", "-g", "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all")
ROUNDS = 100 * int(os.environ.get("FUZZ", "1"))


@pytest.fixture(scope="module")
def objects(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sanitized")
    output(program("gcc"), *SANITIZED, "-c", *sources(for_python=False), cwd=folder)
    return sorted(folder.glob("*.o"))


def linked(name, objects, folder):
    output("gcc", *SANITIZED, ROOT / f"tests/core/{name}.c", *objects, "-lm", "-o", folder / name)
    return folder / name


def test_the_c_tests_pass(objects, speech_file, tmp_path):
    kernels, _ = run_core_tests([linked("core_tests", objects, tmp_path)], speech_file)
    assert kernels == usable_kernels()[0]


def test_a_mutated_model_is_refused_or_runs_within_range(objects, speech_file, tmp_path):
    accepted, refused = map(
        int, output(linked("fuzz_model", objects, tmp_path), MODEL_PATH, speech_file, ROUNDS, 0).split()
    )
    assert min(accepted, refused) > ROUNDS / 10


def test_only_creation_can_allocate_and_nothing_else_is_called(objects):
    """What each object file calls outside the core, apart from the sanitizers."""

    def symbols(path, which):
        return set(output("nm", which, "--format=just-symbols", path).decode().split())

    own = set().union(*(symbols(path, "--defined-only") for path in objects))
    pure = {"floor", "memcmp", "memcpy", "memmove", "memset", "sqrt", "sqrtf", "strcmp", "strlen", "strncat"}
    calls = {path.stem: {name for name in symbols(path, "-u") - own - pure if name[0] != "_"} for path in objects}
    assert "fopen" in calls.pop("file")
    creating = {"loader": {"calloc", "free"}, "model": {"free"}, "voice": {"calloc", "free"}}
    assert {name: found for name, found in calls.items() if found} == creating
