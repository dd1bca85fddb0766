"""The inputs of the limits benchmark. Each writer takes a path and a size, of which 1 is the usual one."""

import io
import json
import zipfile
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from PIL import Image
from pythonosc.osc_message_builder import build_msg
from websockets.exceptions import ConnectionClosed

import visemes
from avatar import tutor
from avatar.body import Motion
from avatar.characters import Mapping, load_character
from avatar.resources import asset
from avatar.studio.control import osc
from avatar.studio.shows.show import Show
from avatar.studio.tracking.zoom_table import read_zoom_table
from avatar.video.media.background import open_background
from tests.avatar.server.running import PATIENCE, running, start
from visemes import InputError, formats

SENTENCE = "The quick brown fox jumps over a lazy dog."


class Kind(NamedTuple):
    write: Callable[[Path, int], Path]
    read: Callable[[Path], object]
    past: int


def written(make):
    def write(path, size):
        content = make(size)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


def speech(seconds):
    samples, rate = soundfile.read(asset("samples/welcome.mp3"), dtype="float32")
    return np.resize(samples, round(seconds * rate)), rate


def recording(path, size):
    """Past the limit it is silence, which packs into next to nothing."""
    samples, rate = speech(30 * size) if size <= 10 else (np.zeros(30 * size * 1000, np.int16), 1000)
    soundfile.write(path, samples, rate, format="WAV" if size <= 10 else "FLAC")
    return path


def textgrid(size):
    count = 2000 * size
    head = f'File type = "ooTextFile"\n"TextGrid" 0 {count} <exists> 1 "IntervalTier" "words" 0 {count} {count}\n'
    return head + '  intervals [1]:\n    xmin = 0.125\n    xmax = 0.375\n    text = "word"\n' * count


def track(path, size):
    samples, rate = speech(30 * min(size, 10))
    visemes.animate(samples, sample_rate=rate).save(path)
    if size > 10:
        with path.open("ab") as file:
            file.truncate(10**9 + 1)
    return path


def lesson(path, size):
    (folder := path.parent / "lessons/en").mkdir(parents=True)
    (folder / "all.txt").write_text("".join(f"{SENTENCE} {number}\n" for number in range(100 * size)))
    return folder / "all.txt"


def read_lesson(path):
    for problem in tutor.load_lesson("en", data_dir=path.parents[2]).problems:
        raise InputError(problem)


def reference(size):
    document = json.loads(asset("pronunciation/fast/en.json").read_bytes())
    cells = {f"{key}{' ' * copy}": cell for copy in range(size) for key, cell in document["cells"].items()}
    return json.dumps(document | {"cells": cells})


def profile(size):
    samples, rate = speech(9)
    takes = {"neutral": [samples], "loud": [2 * samples]}
    document = json.loads(visemes.calibrate(takes, sample_rate=rate).to_json())
    return json.dumps(document | {"styles": {f"s{number}": document["styles"]["loud"] for number in range(size)}})


def mapping(size):
    mix = {f"morph {number}": 1 for number in range(10 * size)}
    return json.dumps({"format": "avatar-mapping", "version": 1, "visemes": dict.fromkeys(visemes.Viseme, mix)})


def character(size):
    """The default one with its vertices repeated by more nodes, or past the limit, a zip of zeros."""
    model = load_character().model
    shown = [node for node in model.document["nodes"] if "mesh" in node] * (min(size, 10) - 1)
    scene, nodes = model.document["scenes"][0], model.document["nodes"]
    scene["nodes"] += range(len(nodes), len(nodes) + len(shown))
    nodes += shown
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.glb", model.glb() if size <= 10 else bytes(5_000_000 * size))
    return file.getvalue()


def picture(size):
    side = size**0.5
    Image.new("L", (round(1920 * side), round(1080 * side))).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def read_picture(path):
    with open_background(path, (1280, 720), Fraction(30)) as pictures:
        next(pictures)


def motion(size):
    hierarchy, frames = asset("motions/wave.bvh").read_text().split("MOTION")
    rows = (frames.strip().splitlines()[2:] * 1800 * size)[: 1800 * size]
    return "\n".join([hierarchy + "MOTION", f"Frames: {len(rows)}", "Frame Time: 0.0333", *rows])


def show(size):
    document = json.loads(Show().to_file())
    document["show"]["bindings"] *= size
    return json.dumps(document)


def osc_bundle(size):
    """Past the limit, bundles within bundles."""
    packet = build_msg("/studio/shot", "close").dgram
    for _ in range(1 if size <= 10 else size):
        packet = b"#bundle\0" + bytes(8) + (len(packet).to_bytes(4) + packet) * (10 * size if size <= 10 else 1)
    return packet


def read_osc(path):
    if None in list(osc.messages(path.read_bytes())):
        raise InputError("dropped and counted")


def send_message(path):
    with running(data_dir=path.parent) as server, server.socket() as client:
        start(client)
        try:
            client.send(path.read_bytes())
            client.recv(PATIENCE)
        except ConnectionClosed as error:
            raise InputError(f"closed with {error.rcvd and error.rcvd.code}") from None


def send_request(path):
    """Past the limit only the headers are sent, since the answer must not wait for the body."""
    size = path.stat().st_size
    with running(data_dir=path.parent) as server:
        body = path.read_bytes() if size < 10**6 else None
        reply = server.request("/api/studio/show", body, {"Content-Length": str(size)}, method="PATCH")
    if reply.status != 200:
        raise InputError(f"{reply.status}: {reply.json['error']}")


KINDS = {
    "recording": Kind(recording, visemes.animate, 840),
    "script": Kind(
        written(lambda size: f"{SENTENCE}\n" * 100 * size),
        lambda path: visemes.pronounce(formats.read_script(path)),
        4000,
    ),
    "captions": Kind(
        written(lambda size: f"1\n00:00:01,000 --> 00:00:02,000\n{SENTENCE}\n\n" * 500 * size),
        formats.read_captions,
        300,
    ),
    "TextGrid": Kind(written(textgrid), formats.read_script, 1500),
    "track": Kind(track, visemes.Track.load, 1000),
    "lesson": Kind(lesson, read_lesson, 200),
    "lexicon": Kind(
        written(lambda size: "".join(f"name{number} = N EY1 M\n" for number in range(1000 * size))),
        visemes.Lexicon.load,
        600,
    ),
    "reference": Kind(written(reference), visemes.Reference.load, 200),
    "profile": Kind(written(profile), visemes.Profile.load, 5000),
    "mapping": Kind(written(mapping), Mapping.load, 1000),
    "character": Kind(written(character), load_character, 60),
    "picture": Kind(written(picture), read_picture, 80),
    "motion": Kind(written(motion), Motion.load, 25),
    "show": Kind(written(show), lambda path: Show.from_file(path.read_bytes(), name=path.name), 1000),
    "zoom table": Kind(
        written(lambda size: "".join(f"{count},50\n" for count in range(200 * size))),
        lambda path: read_zoom_table(path.read_bytes(), name=path.name),
        1000,
    ),
    "OSC": Kind(written(osc_bundle), read_osc, 3000),
    "WebSocket": Kind(written(lambda size: bytes(3200 * size)), send_message, 100),
    "HTTP": Kind(written(lambda size: json.dumps(json.loads(show(size))["show"])), send_request, 2000),
}
