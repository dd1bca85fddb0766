"""The manual's links lead somewhere, and its commands and paths exist."""

import re
import shlex
from pathlib import Path

import pytest

from avatar.cli.main import COMMANDS, command_parser

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
# Made by a build, so a clean checkout lacks them.
BUILT = ("web/dist", "web/node_modules")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def prose(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors(page):
    """As GitHub makes them."""
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    targets = re.findall(r"\]\(([^)\s]+)\)", prose(page))
    parts = [target.partition("#") for target in targets if not target.startswith("https://")]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


def shell_commands(page):
    """The words of each simple command in the page's shell examples, with variables filled in."""
    for language, block in FENCED.findall(page.read_text("utf-8")):
        if language != "sh":
            continue
        for name, value in re.findall(r'^(\w+)="(.*)"$', block, re.MULTILINE):
            block = block.replace(f"${name}", value)
        for line in block.replace("\\\n", " ").splitlines():
            for command in re.split(r" (?:\||&&|&|>)(?: |$)", re.sub(r"(^| )# .*", "", line)):
                if words := shlex.split(command):
                    yield words


@each_page
def test_links_and_anchors_are_whole(page):
    for target, anchor in links(page):
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{target.name}#{anchor}"


@each_page
def test_example_commands_parse(page):
    for program, *arguments in shell_commands(page):
        if Path(program).name == "avatar" and arguments != ["--help"]:
            command_parser(arguments[0]).parse_intermixed_args(arguments[1:])


@each_page
def test_commands_and_options_named_in_the_text_exist(page):
    for name, rest in re.findall(r"`avatar ([a-z-]+)([^`]*)`", prose(page)):
        assert name in COMMANDS
        assert set(re.findall(r"(?<!\S)--[\w-]+", rest)) <= set(
            re.findall(r"--[\w-]+", command_parser(name).format_help())
        )


@each_page
def test_paths_and_modules_named_in_the_text_exist(page):
    # NAME is a placeholder.
    text = re.sub(r"\S*[./]NAME\b", "", page.read_text("utf-8"))
    for path in re.findall(
        r"(?<![\w/.-])(?:assets|avatar|demos|docs|plugins|scripts|tests|visemes|web)/[\w./-]*\w", text
    ):
        assert path.startswith(BUILT) or (ROOT / path).exists(), path
    for module in re.findall(r"python -m ((?:assets|tests)\.[\w.]+)", text):
        path = ROOT / module.replace(".", "/")
        assert path.with_suffix(".py").exists() or (path / "__main__.py").exists(), module


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links(PAGES[0])}


def test_the_command_line_page_has_every_command():
    assert set(re.findall(r"`avatar ([a-z-]+)", prose(ROOT / "docs/reference/command-line.md"))) == set(COMMANDS)
