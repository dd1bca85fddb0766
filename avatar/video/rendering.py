"""Poses are worked out here and drawn by workers. One encoder takes all their pictures, so a video has no joins."""

import os
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from pathlib import Path

from PIL import Image

import visemes
from visemes import InputError

from ..inputs import protect_inputs
from ..jobs import run_jobs
from ..staging import Performance, perform
from .drawing import PictureRenderer
from .graphics.captions import Captions
from .graphics.titles import Titles
from .layer import Layer
from .media.background import PLAIN, STUDIO, TRANSPARENT, open_background
from .media.encoder import encode, format_of
from .media.sound import Soundtrack
from .planning.poses import Picture, pictures
from .planning.shots import plan_shots, plan_titles
from .scene import Scene

# A job must be large enough to repay sending it to a worker, and small enough that several fit in memory.
_PIXELS_A_JOB, _MAX_FRAMES_A_JOB = 4_000_000, 25


def render(
    recording: str | os.PathLike[str],
    track: visemes.Track | Performance,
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

    For cues, names or two people, give what `avatar.staging.perform` makes in place of the track.
    The suffix of `path` picks the format. `workers` and `cluster` are as for `avatar.jobs.run_jobs`.
    With `channel`, the video has only that channel's sound.
    """
    path, scene = Path(path), scene or Scene()
    background = _background_for(path, scene)
    files = [file for character in (scene.character, scene.guest) if character for file in character.files]
    protect_inputs([recording, background, scene.font, *files], [path])
    count = scene.frame_count(track.duration if duration is None else duration)
    if count < 1:
        raise InputError(f"{recording}: has no sound, so there is nothing to render; check the recording")
    if not isinstance(track, Performance):
        track = perform(recording, track, people=2 if scene.guest else 1, channel=channel, seed=scene.seed)
    if len(track.people) > 1:
        # The guest is stored in the scene, so that the built-in one is loaded only once.
        scene = replace(scene, guest=scene.characters(2)[1])
    performance = track.cued(scene.cues(), seconds=duration or 0)
    shots, font = plan_shots(performance), Path(scene.font) if scene.font else None
    captions = Captions(scene.captions, scene.size, font=font, style=scene.caption_style)
    titles = Titles(plan_titles(performance, shots, names=scene.name_titles), scene.size, captions, font=font)
    has_set = background == STUDIO and not os.path.isfile(background)  # noqa: PTH113
    renderer = PictureRenderer(scene.characters(len(performance.people)), scene.size, shadow=scene.shadow)
    wanted = pictures(performance, shots, scene, count, has_set=has_set)

    with (
        visemes.open_audio(recording, channel=channel) as audio,
        open_background(PLAIN if has_set else background, scene.size, scene.fps) as backdrops,
        closing(renderer),
        closing(_drawn(renderer, wanted, scene.size, workers, cluster)) as drawn,
    ):

        def frames() -> Iterator[Image.Image]:
            studio_set = None
            for index, (new_set, layers) in enumerate(drawn):
                studio_set = Image.fromarray(new_set.pixels) if new_set else studio_set
                picture = studio_set.copy() if studio_set else next(backdrops)
                for layer in layers:
                    layer.draw(picture)
                for graphics in (titles, captions):
                    graphics.draw(picture, float(index / scene.fps))
                yield picture
                on_frame()

        encode(frames(), Soundtrack(audio), path, size=scene.size, fps=scene.fps, alpha=background == TRANSPARENT)


def _background_for(path: Path, scene: Scene) -> str | os.PathLike[str]:
    """A format with alpha uses it unless a background is given."""
    kind = format_of(path)
    if scene.background == TRANSPARENT and not kind.transparent:
        raise InputError(f"{path}: this format cannot be transparent; end the name in .webm or .mov")
    return scene.background or (TRANSPARENT if kind.transparent else STUDIO)


def _drawn(
    renderer: PictureRenderer, wanted: Iterator[Picture], size: tuple[int, int], workers: int, cluster: str | None
) -> Generator[tuple[Layer | None, list[Layer]], None, None]:
    length = min(max(_PIXELS_A_JOB // (size[0] * size[1]), 1), _MAX_FRAMES_A_JOB)
    jobs = iter(lambda: list(islice(wanted, length)), [])
    with closing(run_jobs(renderer, jobs, workers=workers, cluster=cluster)) as outcomes:
        for _, outcome in outcomes:
            if isinstance(outcome, Exception):
                raise outcome
            yield from outcome
