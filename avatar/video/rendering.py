"""Poses are worked out here and drawn by workers. One encoder takes all their pictures, so a video has no joins."""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

from PIL import Image

import visemes
from visemes import InputError

from ..inputs import protect_inputs
from ..jobs import run_jobs
from .background import STUDIO, TRANSPARENT, open_background
from .captions import Captions
from .drawing import LayerRenderer
from .encoder import encode, format_of
from .layer import Layer
from .poses import poses
from .scene import Scene
from .sound import Soundtrack

# A job is worth its trip to a worker, and the jobs in flight stay small in memory.
_PIXELS_A_JOB, _MAX_FRAMES_A_JOB = 4_000_000, 25


def render(
    recording: str | os.PathLike[str],
    track: visemes.Track,
    path: str | os.PathLike[str],
    scene: Scene | None = None,
    *,
    duration: float | None = None,
    channel: int | None = None,
    workers: int = 1,
    cluster: str | None = None,
    on_frame: Callable[[], object] = lambda: None,
) -> None:
    """Writes a video of a recording and its track, as long as the track unless `duration` is given.

    The suffix of `path` picks the format. `workers` and `cluster` are as for `avatar.jobs.run_jobs`.
    With `channel`, the video has only that channel's sound.
    """
    path, scene = Path(path), scene or Scene()
    background = _background_for(path, scene)
    protect_inputs([recording, background, scene.font, *scene.character.files], [path])
    count = scene.frame_count(track.duration if duration is None else duration)
    if count < 1:
        raise InputError(f"{recording}: has no sound, so there is nothing to render; check the recording")
    captions = (
        Captions(scene.captions, scene.size, font=Path(scene.font) if scene.font else None) if scene.captions else None
    )

    with (
        visemes.open_audio(recording, channel=channel) as audio,
        open_background(background, scene.size, scene.fps) as backdrops,
        closing(_layers(track, scene, count, workers, cluster)) as layers,
    ):

        def pictures() -> Iterator[Image.Image]:
            for index, (layer, picture) in enumerate(zip(layers, backdrops, strict=False)):
                layer.draw(picture)
                if captions:
                    captions.draw(picture, float(index / scene.fps))
                yield picture
                on_frame()

        encode(pictures(), Soundtrack(audio), path, size=scene.size, fps=scene.fps, alpha=background == TRANSPARENT)


def _background_for(path: Path, scene: Scene) -> str | os.PathLike[str]:
    """A format with alpha uses it unless a background is given."""
    kind = format_of(path)
    if scene.background == TRANSPARENT and not kind.transparent:
        raise InputError(f"{path}: this format cannot be transparent; end the name in .webm or .mov")
    return scene.background or (TRANSPARENT if kind.transparent else STUDIO)


def _layers(
    track: visemes.Track, scene: Scene, count: int, workers: int, cluster: str | None
) -> Generator[Layer, None, None]:
    length = min(max(_PIXELS_A_JOB // (scene.size[0] * scene.size[1]), 1), _MAX_FRAMES_A_JOB)
    waiting = poses(track, scene, count)
    jobs = iter(lambda: list(islice(waiting, length)), [])
    with (
        closing(LayerRenderer(scene.character, scene.size, shadow=scene.shadow)) as renderer,
        closing(run_jobs(renderer, jobs, workers=workers, cluster=cluster)) as outcomes,
    ):
        for _, outcome in outcomes:
            if isinstance(outcome, Exception):
                raise outcome
            yield from outcome
