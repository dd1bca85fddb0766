"""The speakers' profiles in the data folder."""

from pathlib import Path

import visemes

from ...file_store import FileStore


class Speakers(FileStore):
    def __init__(self, data_dir: Path) -> None:
        super().__init__(data_dir / "speakers", "speaker", [".json"])

    def profile(self, name: object) -> visemes.Profile | None:
        """None for no name."""
        if not isinstance(name, str | None):
            raise visemes.InputError("speaker must be the name of a profile.")
        return self.load(name) if name else None

    def load(self, name: str) -> visemes.Profile:
        return visemes.Profile.from_json(visemes.read_text(self.find(name)), name=name)
