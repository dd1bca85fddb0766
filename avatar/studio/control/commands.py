"""What the operator can ask for, and the keys, buttons and OSC addresses that ask for it."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Literal, get_args

import msgspec
from msgspec import Meta

import visemes

Action = Literal[
    "motion", "expression", "look", "shot", "frame", "mute", "say", "play", "take", "cue", "stop", "captions"
]
ACTIONS: tuple[Action, ...] = get_args(Action)
Character = Literal[1, 2]
Value = Annotated[str, Meta(max_length=5000)]
# A key's code with its modifiers, a gamepad's button or an OSC address: key:Shift+KeyW, pad:0, osc:/1/push1.
Input = Annotated[str, Meta(pattern=r"\A(key:[\w+]+|pad:\d+|osc:/[^\x00-\x1f]*)\Z", max_length=255)]

_OSC_ROOT = "/studio/"
# If a binding for one of these actions names no character, it applies to the character that is selected on the desk.
_FOR_THE_SELECTED = ("motion", "expression", "look", "mute", "say", "play")
_TAKE_A_NUMBER = ("frame", "take", "cue")


class Command(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    action: Action
    value: Value = ""
    character: Character | None = None

    @staticmethod
    def of(fields: object) -> "Command":
        try:
            return msgspec.convert(fields, Command)
        except (msgspec.ValidationError, UnicodeError):
            raise visemes.InputError(
                'Send a command such as {"action": "motion", "value": "wave"}, with a value of at most 5000 '
                f"characters. The actions are {', '.join(ACTIONS)}. A “character” may be 1 or 2."
            ) from None


class Binding(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An input and the action that it triggers. The desk carries out `select` itself, without the server."""

    input: Input
    action: Action | Literal["select"]
    value: Value = ""
    character: Character | None = None


def _row(action: Action, values: str, keys: str, buttons: Sequence[int] = ()) -> list[Binding]:
    inputs = [(f"key:{key}", value) for key, value in zip(keys.split(), values.split(), strict=True)]
    inputs += [(f"pad:{button}", value) for button, value in zip(buttons, values.split(), strict=False)]
    return [Binding(pressed, action, value) for pressed, value in inputs]


# A row of the keyboard for each kind. Buttons are numbered as in the W3C's standard gamepad.
DEFAULT_BINDINGS = (
    *_row(
        "motion",
        "wave point-left point-right shrug nod bow",
        "Digit1 Digit2 Digit3 Digit4 Digit5 Digit6",
        (3, 2, 1, 4, 0, 5),
    ),
    *_row("expression", "voice off happy sad angry fear surprised disgust", "KeyQ KeyW KeyE KeyR KeyT KeyY KeyU KeyI"),
    *_row("look", "camera presenter left right up down", "KeyA KeyS KeyD KeyF KeyG KeyH", (12, 13, 14, 15)),
    *_row("shot", "wide medium close", "KeyZ KeyX KeyC", (6, 11, 7)),
    *_row("mute", "toggle", "KeyM", (8,)),
    Binding("key:KeyB", "captions", "blank"),
    Binding("key:Digit0", "stop"),
    Binding("pad:9", "stop"),
    *_row("look", "auto partner", "KeyJ KeyK"),
    *_row("frame", "1 2 both speaker", "Digit7 Digit8 Digit9 KeyO"),
    Binding("key:KeyV", "select", "other"),
    Binding("pad:10", "select", "other"),
    Binding("key:KeyN", "take", "next"),
    *_row("cue", "previous next", "Comma Period"),
)


def bound_to(pressed: str, bindings: Iterable[Binding], selected: Character | None = None) -> list[Command]:
    return [
        Command(it.action, it.value, it.character or (selected if it.action in _FOR_THE_SELECTED else None))
        for it in bindings
        if it.input == pressed and it.action != "select"
    ]


def from_osc(address: str, arguments: Sequence[object], bindings: Iterable[Binding]) -> list[Command]:
    """A bound address, `/studio/motion wave`, or `/studio/motion/wave` from a button, which sends 1 and then 0.

    `/studio/2/motion` is for the second character.
    """
    first = arguments[0] if arguments else None
    is_release = isinstance(first, int | float) and not first
    bound = bound_to(f"osc:{address}", bindings)
    if bound or not address.startswith(_OSC_ROOT):
        return [] if is_release else bound
    path, character = address.removeprefix(_OSC_ROOT), None
    if path.startswith(("1/", "2/")):
        path, character = path[2:], int(path[0])
    action, _, value = path.partition("/")
    if not value and isinstance(first, str):
        value = " ".join(str(word) for word in arguments if not isinstance(word, list))
    elif not value and isinstance(first, int | float):
        if action == "mute":
            value, is_release = "off" if is_release else "on", False
        # A button sends 1.0 or true when pressed. For `take`, that means the next item, and only the integer 1 means
        # item 1.
        elif action in _TAKE_A_NUMBER and (action != "take" or type(first) is int or first != 1):
            value = f"{first:g}"
    return [] if is_release else [Command.of({"action": action, "value": value, "character": character})]
