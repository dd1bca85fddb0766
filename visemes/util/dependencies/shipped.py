"""Where the engine's models and tables are."""

from pathlib import Path


def shipped(name: str) -> Path:
    """A wheel holds `assets` inside the package. A checkout holds it beside the package."""
    package = Path(__file__).parents[2]
    return (package if (package / "assets").exists() else package.parent) / "assets" / name
