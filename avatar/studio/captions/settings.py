"""The part of a show that holds its captions' settings."""

from typing import Annotated, Literal

import msgspec
from msgspec import Meta

MODELS = ("tiny", "base", "small", "medium", "large-v3-turbo")

_List = Annotated[str, Meta(max_length=2000)]


class Feed(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    enabled: bool = False
    port: Annotated[int, Meta(ge=1024, le=65_535)] = 9200
    from_network: bool = False


class CaptionSettings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    enabled: bool = False
    lang: Annotated[str, Meta(pattern=r"\A[a-z]{2,3}\Z")] = "en"
    second_lang: Annotated[str, Meta(pattern=r"\A([a-z]{2,3})?\Z")] = ""
    model: Annotated[str, Meta(min_length=1, max_length=1000)] = "base"
    names: _List = ""
    masked: _List = ""
    on_program: bool = True
    rows: Annotated[int, Meta(ge=1, le=4)] = 2
    line_length: Annotated[int, Meta(ge=20, le=37)] = 37
    place: Literal["bottom", "top"] = "bottom"
    size: Annotated[float, Meta(ge=0.5, le=1.5)] = 1
    mark_speakers: Literal["colour", "name", "none"] = "colour"
    feed: Feed = Feed()

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (self.lang, self.second_lang))))

    def for_import(self) -> tuple[dict[str, object], str]:
        """The changes that make an imported show safe, and a notice about them.

        An imported show must not open a port to the network, or download a model that is not one of MODELS.
        """
        changes: dict[str, object] = {"feed": {"from_network": False}}
        notices = []
        if self.feed.enabled and self.feed.from_network:
            notices.append("An imported show sends no captions to other machines, until you allow it under Captions.")
        if self.enabled and self.model not in MODELS:
            changes["enabled"] = False
            notices.append("This show names its own model for captions. Check it under Captions, and turn them on.")
        return {"captions": changes}, " ".join(notices)
