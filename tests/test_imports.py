"""Which part may import which, and which names are public."""

import ast
import re
import sys
import tomllib
from functools import cache
from graphlib import TopologicalSorter
from importlib.metadata import packages_distributions
from importlib.util import resolve_name
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import visemes

ROOT = Path(__file__).resolve().parent.parent

ENGINE_LIBRARIES = {
    "av",
    "avioflow",
    "cffi",
    "lazy_loader",
    "msgspec",
    "numpy",
    "onnxruntime",
    "soundfile",
    "threadpoolctl",
    "tqdm",
    "ttconv",
}
NETWORKING = {"asyncio", "ftplib", "http", "select", "selectors", "socket", "socketserver", "ssl", "urllib"}
# A part of `visemes` may import those before it.
ENGINE_ORDER = """
    util core phonetics animation audio text
    style speakers engine
    alignment formats pronunciation synthesis tract transcription
    __init__
""".split()  # noqa: SIM905
# The other parts of `avatar` that each part imports.
AVATAR_PARTS = {
    "__init__": "",
    "inputs": "",
    "jobs": "",
    "resources": "",
    "file_store": "",
    "system_libraries": "",
    "spreadsheets": "",
    "staging": "body inputs spreadsheets",
    "body": "resources",
    "tutor": "inputs resources",
    "voices": "resources",
    "outputs": "body characters",
    "exports": "outputs",
    "live": "outputs system_libraries",
    "characters": "body inputs resources",
    "packing": "body characters",
    "track_formats": "characters exports",
    "studio": "body outputs file_store inputs jobs staging",
    "video": "body characters inputs jobs resources staging system_libraries",
    "server": "body characters live outputs packing resources file_store studio track_formats tutor voices",
    "doctor": "body characters live resources studio system_libraries video voices",
    "cli": "body characters doctor exports inputs jobs live outputs packing resources server spreadsheets staging "
    "studio track_formats tutor video voices",
    "__main__": "cli",
}
# The same for web/src. Nothing imports a page.
WEB_PARTS = {
    "animation": "",
    "assets": "",
    "audio": "assets",
    "engine": "assets",
    "stage": "animation assets",
    "api": "animation",
    "ui": "animation api stage",
    "tract": "animation ui",
    "characters": "animation api stage ui",
    "embed": "animation api assets audio stage ui",
    "package": "animation assets embed engine stage",
    "studio": "api audio stage ui",
    "style": "animation api audio ui",
    "pages": "animation api audio characters stage studio style tract ui",
}
# Both packages use these, though they are not public.
SHARED = ("visemes.util.", "visemes.phonetics.languages.")
# These serve the `avatar` command alone.
INTERNAL_PARTS = {"cli", "doctor", "jobs", "server"}


@cache
def imports(folder):
    """(file, dotted name) for all that is imported, also inside functions, and for each use of `visemes.name`."""
    found = []
    for path in sorted((ROOT / folder).rglob("*.py")):
        file = path.relative_to(ROOT)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found += [(file, alias.name) for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(file.parent.parts))
                found += [(file, f"{module}.{alias.name}") for alias in node.names]
            elif isinstance(node, ast.Attribute) and getattr(node.value, "id", None) == "visemes":
                found.append((file, f"visemes.{node.attr}"))
    assert found
    return found


def top(name):
    return name.partition(".")[0]


def part_of(file):
    return Path(file.parts[1]).stem


def place_in_engine(name):
    part, *rest = name.split(".")[1:]
    module = ".".join([part, *rest[:1]])
    return ENGINE_ORDER.index(module if module in ENGINE_ORDER else part)


def test_the_engine_imports_no_sockets_devices_web_or_3d():
    allowed = sys.stdlib_module_names - NETWORKING | ENGINE_LIBRARIES | {"visemes"}
    assert not [(file, name) for file, name in imports("visemes") if top(name) not in allowed]


@pytest.mark.parametrize("folder", ["avatar", "demos"])
def test_the_engine_is_used_through_its_public_names(folder):
    public = {"visemes", *(f"visemes.{name}" for name in visemes.__all__)}
    private = [(file, name) for file, name in imports(folder) if top(name) == "visemes" and name not in public]
    assert not [(file, name) for file, name in private if folder != "avatar" or not name.startswith(SHARED)]


@pytest.mark.parametrize(
    ("libraries", "owner"),
    [
        (("json.", "orjson.", "msgspec.json."), "visemes/util/storage/jsonio.py"),
        (("subprocess.", "multiprocessing."), "visemes/util/processes/workers.py"),
        (("huggingface_hub.", "urllib.request."), "visemes/util/dependencies/hub.py"),
    ],
)
def test_each_job_has_one_mechanism(libraries, owner):
    users = {file for file, name in imports("avatar") + imports("visemes") if f"{name}.".startswith(libraries)}
    assert users <= {Path(owner)}


def test_the_parts_of_the_engine_keep_their_order():
    parts = {part_of(path.relative_to(ROOT)) for path in (ROOT / "visemes").rglob("*.py")}
    assert parts == set(map(top, ENGINE_ORDER))
    for file, name in imports("visemes"):
        if top(name) == "visemes":
            assert place_in_engine(name) <= place_in_engine(".".join(file.with_suffix("").parts)), (
                f"{file} imports {name}"
            )


def test_the_parts_of_avatar_keep_their_order():
    for file, name in imports("avatar"):
        allowed = {part_of(file), "__version__", *AVATAR_PARTS[part_of(file)].split()}
        assert top(name) != "avatar" or name.split(".")[1] in allowed, f"{file} imports {name}"


def test_the_parts_of_the_pages_keep_their_order():
    source = ROOT / "web" / "src"
    for path in source.rglob("*.ts"):
        for name in re.findall(r'(?:from |import\(?\s*)"(\.[^"]*)(?<!\.glsl)"', path.read_text("utf-8")):
            own, other = (file.resolve().relative_to(source).parts for file in (path, path.parent / name))
            depth = 2 if own[0] == "pages" else 1
            assert other[:depth] == own[:depth] or other[0] in WEB_PARTS[own[0]].split(), f"{path} imports {name}"


@pytest.mark.parametrize("parts", [AVATAR_PARTS, WEB_PARTS], ids=["avatar", "web"])
def test_the_order_has_no_cycle(parts):
    graph = {part: others.split() for part, others in parts.items()}
    assert set(TopologicalSorter(graph).static_order()) == set(parts)


def test_the_manual_names_all_that_is_public():
    named = set(re.findall(r"`(?:[\w.]+\.)?(\w+)", (ROOT / "docs/reference/python.md").read_text("utf-8")))
    files = [ROOT / "visemes/__init__.pyi", ROOT / "visemes/formats/__init__.py", ROOT / "avatar/resources.py"]
    files += [path for path in ROOT.glob("avatar/*/__init__.py") if path.parent.name not in INTERNAL_PARTS]
    for path in files:
        public = re.search(r"^__all__ = (\[.*?\])", path.read_text("utf-8"), re.MULTILINE | re.DOTALL)[1]
        assert not set(ast.literal_eval(public)) - named, path


def test_demos_use_public_names():
    for file, name in imports("demos"):
        if top(name) == "avatar":
            package, _, member = name.rpartition(".")
            assert member in __import__(package, fromlist=["__all__"]).__all__, f"{file} imports {name}"


@pytest.mark.parametrize("folder", ["avatar", "visemes"])
def test_every_library_that_is_imported_is_declared(folder):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = sum(project["optional-dependencies"].values(), project["dependencies"])
    declared = {Requirement(requirement).name for requirement in requirements}
    providers = packages_distributions()
    for file, name in imports(folder):
        if top(name) not in sys.stdlib_module_names | {"avatar", "visemes"}:
            provided_by = set(map(canonicalize_name, providers.get(top(name), [top(name)])))
            assert provided_by & declared, f"{file} imports {name}"
