"""Version 1 of the show file, which has one character and no rundown or captions.

An older program refuses any setting that it does not know. So a show that uses nothing newer is still written as
version 1, without the newer settings, and older programs can go on opening it.
"""

from typing import Any

_SETTINGS = "character voice lines gestures beats placement presenter picture light camera tracking osc bindings"
# The settings of version 1, in the groups that have gained others since.
_IN_GROUP = {"voice": "microphone delay speaker pass_through sound_offset", "lines": "lang voice"}
_IN_BINDING = "input action value"
_LANGUAGES, _VOICES = ("en", "es", "eu"), ("neural", "embedded")
_ACTIONS = ("motion", "expression", "look", "shot", "mute", "say", "stop")


def version_1_settings(show: dict[str, Any]) -> dict[str, Any] | None:
    """The settings that version 1 has, or None if one of them has a value that version 1 does not allow."""
    lines, bindings = show["lines"], show["bindings"]
    has_old_actions = all(binding["action"] in _ACTIONS for binding in bindings)
    if not (has_old_actions and lines["lang"] in _LANGUAGES and lines["voice"] in _VOICES):
        return None
    groups = {group: _only(show[group], names) for group, names in _IN_GROUP.items()}
    return _only(show, _SETTINGS) | groups | {"bindings": [_only(binding, _IN_BINDING) for binding in bindings]}


def _only(settings: dict[str, Any], names: str) -> dict[str, Any]:
    return {name: settings[name] for name in names.split()}
