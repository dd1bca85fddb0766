"""avatar say: text to speech, with its track."""

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from visemes.util.limits import FASTEST_SPEECH, SLOWEST_SPEECH

from ..arguments import options
from ..terminal import messages
from ..terminal.progress import DownloadBar

if TYPE_CHECKING:
    from visemes import Ssml

    from ...voices import NeuralVoice

_EMBEDDED = "embedded"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="TEXT", help="what to say; SSML if it begins with <speak>")
    parser.add_argument("--text", type=Path, metavar="FILE", help="say this file instead")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="OUT.wav", help="the speech; its track goes to OUT.json"
    )
    options.add_language(parser, default=None)
    parser.add_argument(
        "--voice",
        metavar="VOICE",
        help=f"{_EMBEDDED}, or a Kokoro or Piper voice by its name or file (default: a neural one, downloaded once)",
    )
    parser.add_argument(
        "--speed",
        type=options.number(float, SLOWEST_SPEECH, FASTEST_SPEECH),
        default=1.0,
        metavar="X",
        help=f"from {SLOWEST_SPEECH} to {FASTEST_SPEECH:g}, where 1 is the voice's own pace (default: 1)",
    )
    parser.add_argument(
        "--emotion",
        dest="acted_emotion",
        choices=options.EMOTIONS,
        default="neutral",
        help="the emotion of the voice and of the face (default: neutral)",
    )
    options.add_strength(parser, "--intensity", f"how much of the emotion, from 0 to {options.MAX_STRENGTH}")
    options.add_articulation(parser)
    options.add_gestures(parser)


def run(args: argparse.Namespace) -> int:
    from visemes import Lexicon, Ssml, say

    text = _text(args)
    _check_output(args)
    lexicon = Lexicon.load(args.lexicon) if args.lexicon else None
    try:
        stated, accent = (text.lang, text.accent) if isinstance(text, Ssml) and not args.lang else (None, None)
        if args.voice is None:
            voice = _default_voice(args.lang or stated or "en", accent)
        else:
            voice = None if args.voice == _EMBEDDED else _chosen_voice(args.voice, args.lang)
        messages.status("speaking")
        speech = say(
            text,
            lang=args.lang,
            voice=voice,
            speed=args.speed,
            emotion=args.acted_emotion,
            intensity=args.intensity,
            lexicon=lexicon,
            gestures=options.gestures(args),
            articulation=args.articulation,
            seed=args.seed,
        )
    finally:
        messages.status("")
    for warning in speech.warnings:
        messages.warning(warning)
    args.output.parent.mkdir(parents=True, exist_ok=True)
    speech.save(args.output)
    return 0


def _check_output(args: argparse.Namespace) -> None:
    from visemes import InputError

    from ...inputs import protect_inputs

    if args.output.suffix.lower() != ".wav" or args.output.is_dir():
        raise InputError(f"{args.output}: speech is written as WAV; give -o a file name that ends in .wav")
    # A Piper voice is NAME.onnx and NAME.onnx.json, and --voice may name either.
    voice = [args.voice, f"{args.voice}.json"] if args.voice else []
    protect_inputs([*options.files_named(args), *voice], [args.output, args.output.with_suffix(".json")])


def _text(args: argparse.Namespace) -> "str | Ssml":
    from visemes import InputError, Ssml, formats, read_text

    if bool(args.words) == bool(args.text):
        raise InputError('give either a text, as in `avatar say "Hello" -o hello.wav`, or --text FILE')
    if not args.text:
        if not (text := " ".join(args.words)).strip():
            raise InputError("the text is empty; give it a word or a number")
        if "." in text and os.path.isfile(text):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            messages.warning(f"{text}: the file's name is spoken; to speak what the file holds, put --text before it")
        return Ssml.parse(text) or text
    text, name = read_text(args.text), str(args.text)
    return Ssml.parse(text, name=name) or formats.parse_script(text, name=name)


def _chosen_voice(choice: str, lang: str | None) -> "NeuralVoice":
    from visemes import InputError

    from ... import voices

    try:
        if not voices.is_voice_name(choice):
            if not Path(choice).is_file():
                names = f"a name like {voices.KOKORO_VOICES['en']} or {voices.DEFAULT_VOICES['en']}"
                raise InputError(f"{choice}: no such voice; give {_EMBEDDED}, {names}, or a voice's file")
            return voices.load_voice_file(Path(choice), progress=DownloadBar("Kokoro's network"))
        if voices.language_of(choice) not in ([lang] if lang else voices.DEFAULT_VOICES):
            wanted = lang or " or ".join(voices.DEFAULT_VOICES)
            raise InputError(f"{choice}: is not a voice for {wanted}; choose another voice or language")
        return voices.load_voice(choice, progress=DownloadBar(f"the voice {choice}"))
    except voices.DownloadError as error:
        raise InputError(f"{error}; check the name and the connection, or use --voice {_EMBEDDED}") from error


def _default_voice(lang: str, accent: str | None) -> "NeuralVoice | None":
    """Kokoro's voice for the language, or else Piper's. None, which means the embedded voice, if neither can be had."""
    from ... import voices

    kokoro = voices.KOKORO_VOICES.get(accent or lang) or voices.KOKORO_VOICES.get(lang)
    voice, speaker, problems = None, "the embedded voice", []
    for name in filter(None, (kokoro, voices.DEFAULT_VOICES.get(lang))):
        try:
            voice, speaker = voices.load_voice(name, progress=DownloadBar(f"the voice {name}")), name
            break
        except voices.DownloadError as error:
            problems.append(str(error))
    if problems:
        messages.warning(f"{'; '.join(problems)}; using {speaker}")
    return voice
