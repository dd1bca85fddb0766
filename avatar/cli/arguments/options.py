"""Options that several commands share. The engine's limits are repeated here, so that --help need not import it."""

import argparse
import unicodedata
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from visemes.phonetics.languages import LANGUAGES, TEXT_LANGUAGES, language_code

from ..terminal import messages

if TYPE_CHECKING:
    from visemes import Gestures, Profile

MAX_DELAY_MS = 200
DEFAULT_DELAY_MS = 40
MAX_STRENGTH = 2
MAX_SEED = 2**32 - 1
MAX_WORKERS = 256
MAX_CHANNELS = 64
FPS = 100
EMOTIONS = ("neutral", "happy", "sad", "angry", "fear")
SHOWN_EMOTIONS = (*EMOTIONS, "surprised", "disgust")
RECOGNIZERS = ("fast", "accurate")
OUTPUTS_HELP = (
    "osc://HOST:PORT, tcp://HOST:PORT for JSON lines, or vmc://, vrchat://, livelink:// or facecap://, "
    "whose HOST:PORT may be left out; may be repeated"
)
GESTURES = {
    "nods": "head nods on accents",
    "brows": "raised brows on accents",
    "effort": "wider eyes and a larger mouth in a raised voice",
    "blinks": "blinks",
    "gaze": "small shifts of gaze",
    "idle": "slow sway of the head",
    "emotion": "the voice's emotion in the face",
}

Number = TypeVar("Number", int, float)


def add_delay(parser: argparse.ArgumentParser, *, default: int | None, without: str) -> None:
    parser.add_argument(
        "--delay",
        type=number(float, 0, MAX_DELAY_MS),
        default=default,
        metavar="MS",
        help=f"how far the face trails the voice, 0 to {MAX_DELAY_MS} ms (default: {without})",
    )


def delay_seconds(milliseconds: float) -> float:
    if 0 < milliseconds < 1:
        messages.warning(f"--delay is in milliseconds; for {milliseconds:g} s, give {milliseconds * 1000:g}")
    return milliseconds / 1000


def add_channel(parser: argparse._ActionsContainer, **how: Any) -> None:
    parser.add_argument(
        "--channel",
        type=number(int, 1, MAX_CHANNELS),
        metavar="N",
        help="the channel that has the voice, counted from 1 (default: a mix that favours speech)",
        **how,
    )


def add_output_rate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--fps",
        type=number(float, 1, FPS),
        default=FPS,
        metavar="N",
        help="frames a second for each --to that has no ?fps=N of its own (default and maximum: %(default)s)",
    )


def add_gestures(parser: argparse.ArgumentParser, *, lines: bool = False) -> None:
    """With `lines`, a seed that is not given is None, so that each line of a batch can have its own."""
    group = parser.add_argument_group("gestures", f"Strengths run from 0 (off) to {MAX_STRENGTH}.")
    strength = number(float, 0, MAX_STRENGTH)
    add_strength(group, "--gestures", "the strength of every gesture below")
    for name, meaning in GESTURES.items():
        # --emotion names the emotion itself.
        flag = "expression" if name == "emotion" else name
        group.add_argument(f"--{flag}", dest=name, type=strength, metavar="X", help=meaning)
    group.add_argument(
        "--seed",
        type=number(int, 0, MAX_SEED),
        default=None if lines else 0,
        metavar="N",
        help=f"varies the gestures (default: 0{', or in a batch a seed from each file name' * lines})",
    )


def gestures(args: argparse.Namespace) -> "Gestures":
    from visemes import Gestures

    given = {name: getattr(args, name) for name in GESTURES}
    return Gestures(**{name: args.gestures if value is None else value for name, value in given.items()})


def add_strength(parser: argparse._ActionsContainer, flag: str, meaning: str) -> None:
    strength = number(float, 0, MAX_STRENGTH)
    parser.add_argument(flag, type=strength, default=1.0, metavar="X", help=f"{meaning} (default: 1)")


def add_articulation(parser: argparse._ActionsContainer) -> None:
    meaning = f"how far the lips move, from 0 to {MAX_STRENGTH}: 0.5 mumbles and 1.5 exaggerates"
    add_strength(parser, "--articulation", meaning)


def add_direction(parser: argparse.ArgumentParser) -> None:
    """Adds --emotion, --intensity and --articulation."""
    group = parser.add_argument_group("direction")
    group.add_argument(
        "--emotion",
        dest="acted_emotion",
        metavar="NAME",
        help=f"{', '.join(SHOWN_EMOTIONS)}, or a style of the speaker's profile (default: as heard in the voice)",
    )
    add_strength(group, "--intensity", f"how much of the emotion shows, from 0 to {MAX_STRENGTH}")
    add_articulation(group)


def direction(args: argparse.Namespace, speaker: "Profile | None") -> dict[str, Any]:
    """The engine's arguments for the options of `add_direction` and `add_gestures`."""
    settings = {"speaker": speaker, "articulation": args.articulation}
    if args.acted_emotion is None:
        strengths = gestures(args)
        emotion = min(strengths.emotion * args.intensity, MAX_STRENGTH)
        return {**settings, "gestures": replace(strengths, emotion=emotion)}
    name = emotion_named(args.acted_emotion, speaker.styles if speaker else (), where="--emotion")
    return {**settings, "gestures": gestures(args), "style": {name: args.intensity}}


def emotion_named(given: str, own_styles: Iterable[str], *, where: str) -> str:
    """The engine's spelling of an emotion, or of a style in the speaker's profile, which may be given in any case."""
    from visemes import InputError

    names = {name.casefold(): name for name in (*SHOWN_EMOTIONS, *own_styles)}
    if not (name := names.get(unicodedata.normalize("NFC", given).casefold())):
        raise InputError(f"{where} {given!r} is not known; use {', '.join(names.values())}")
    return name


def add_language(
    parser: argparse.ArgumentParser, codes: Collection[str] = TEXT_LANGUAGES, *, default: str | None = "en"
) -> None:
    names = ", ".join(LANGUAGES[code].name + (" (default)" if code == "en" else "") for code in codes)
    if codes is TEXT_LANGUAGES:
        about = f"{', '.join(codes)}: {names}; or the code of another language that eSpeak NG reads"
        parser.add_argument("--lang", type=_text_language, default=default, metavar="L", help=about)
    else:
        parser.add_argument("--lang", choices=list(codes), default=default, help=names)
    parser.add_argument("--lexicon", type=Path, metavar="FILE", help="a file of your own pronunciations")


def _text_language(text: str) -> str:
    if (code := language_code(text)) not in TEXT_LANGUAGES:
        from visemes import InputError, pronounce

        try:
            pronounce("", lang=code)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
    return code


def add_language_hint(parser: argparse.ArgumentParser) -> None:
    names = ", ".join(language.name for language in LANGUAGES.values())
    parser.add_argument("--lang", choices=list(LANGUAGES), help=f"a hint that helps the recognizer: {names}")


def add_recognizer(parser: argparse.ArgumentParser, *, default: str) -> None:
    parser.add_argument(
        "--recognizer",
        type=lambda text: text if text in RECOGNIZERS else Path(text),
        default=default,
        metavar="fast|accurate|FILE.onnx",
        help="the phone recognizer. The accurate one downloads Whisper's encoder once (default: %(default)s)",
    )


def recognizer(args: argparse.Namespace) -> str | Path:
    """The recognizer to use, downloaded before any worker starts.

    If the download fails, `args.recognizer` becomes "fast", so that the manifest does not record the results as
    accurate.
    """
    from visemes import choose_recognizer

    from ..terminal.progress import DownloadBar

    args.recognizer = choose_recognizer(args.recognizer, progress=DownloadBar("Whisper's encoder"))
    chosen: str | Path = args.recognizer
    return chosen


def add_accent(parser: argparse.ArgumentParser) -> None:
    choices = "en-US or en-GB; es-ES, which has the th of Castilian, or es-419"
    parser.add_argument("--accent", metavar="TAG", help=f"{choices} (default: whichever fits each recording)")


def accent(args: argparse.Namespace) -> str | None:
    """The value of --accent. It is checked here so that a wrong one is reported once, and not for each recording."""
    from visemes import LANGUAGE_ACCENTS, InputError

    known, given = LANGUAGE_ACCENTS[args.lang], args.accent
    if given is None or given.replace("_", "-").casefold() in map(str.casefold, known):
        return None if given is None else str(given)
    fix = f"use {' or '.join(known)}, or change --lang" if known else "leave it out"
    raise InputError(f"--accent {given}: is not an accent of the language {args.lang}; {fix}")


def add_workers(parser: argparse.ArgumentParser, *, without: str) -> None:
    """--workers and --cluster, for `avatar.jobs.run_jobs`."""
    parser.add_argument(
        "--workers",
        type=number(int, 1, MAX_WORKERS),
        metavar="N",
        help=f"how many processes share the work (default: {without})",
    )
    parser.add_argument("--cluster", metavar="ADDRESS", help="do the work on the Dask cluster that has this scheduler")


def add_speaker(parser: argparse._ActionsContainer, **how: Any) -> None:
    parser.add_argument(
        "--speaker",
        type=Path,
        metavar="PROFILE",
        help="this voice's styles, from `avatar calibrate`",
        **how,
    )


def speaker(path: Path | None) -> "Profile | None":
    from visemes import Profile, is_outdated

    profile = Profile.load(path) if path else None
    if profile and is_outdated(profile):
        messages.warning(
            f"{path}: was made with another recognizer. It still works, but it will follow the voice better "
            "if you make it again with `avatar calibrate`"
        )
    return profile


def files_named(args: argparse.Namespace) -> list[Path]:
    """What the arguments name as inputs, such as a lexicon or a speaker's profile."""
    given = (value for name, value in vars(args).items() if name not in ("output", "out_dir"))
    values = (one for value in given for one in (value if isinstance(value, list) else [value]))
    return [value for value in values if isinstance(value, Path)]


def number(kind: type[Number], low: float, high: float) -> Callable[[str], Number]:
    """An argparse type for a number within limits."""

    def parse(text: str) -> Number:
        try:
            value = kind(text)
        except ValueError:
            value = None
        if value is None or not low <= value <= high:
            whole = "whole " if kind is int else ""
            raise argparse.ArgumentTypeError(f"{text!r} is not a {whole}number from {low} to {high}")
        return value

    return parse


def add_character(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "character",
        nargs="?",
        type=Path,
        metavar="CHARACTER",
        help="a .glb, .gltf or .vrm file, key faces, a folder or zip with one, or built-in-2 (default: built-in)",
    )


def add_colours(parser: argparse._ActionsContainer, **how: Any) -> None:
    for part, names in (("skin", "fair, tan or very-dark"), ("hair", "black or blond"), ("clothes", "navy or red")):
        parser.add_argument(
            f"--{part}", metavar="COLOUR", help=f"for a built-in character: '#rrggbb', or a name such as {names}", **how
        )


def colours(args: argparse.Namespace) -> dict[str, str | None]:
    """The arguments of `Character.coloured`."""
    return {"skin": args.skin, "hair": args.hair, "clothes": args.clothes}
