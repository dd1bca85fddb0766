"""Keeps the studio's clock, and hands the performance to every viewer at that viewer's own pace."""

import asyncio
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable

import msgspec

from visemes import FPS

from ...studio.performance.performance import Moment
from ...studio.studio import Studio
from . import wire

_STATUS_SECONDS = 0.05
_IDLE_SECONDS = 0.1
_SYNC_SECONDS = 1
# A viewer that is further behind loses the oldest.
_KEPT_MOMENTS = 30
# The kinds of message that each role has no use for. A booth only sends.
_UNUSED_BY_ROLE = {
    "desk": (),
    "program": ("status", "caption_log"),
    "captions": ("status", "caption_log", "settings", "moment"),
    "booth": ("status", "caption_log", "settings", "moment", "captions"),
}


class Viewer:
    """One connected page.

    It gets the moments of the first `characters` only, since an older client would mix two up.
    """

    def __init__(self, role: str, characters: int = 1) -> None:
        self.characters = characters
        self.role = role if role in _UNUSED_BY_ROLE else "program"
        self.report = wire.ProgramReport()
        self._texts: dict[str, str] = {}
        self._moments: deque[bytes] = deque(maxlen=_KEPT_MOMENTS * characters)
        self._has_news = asyncio.Event()

    def tell(self, kind: str, text: str) -> None:
        """Queues a text message, in place of any unsent message of the same kind."""
        if kind not in _UNUSED_BY_ROLE[self.role]:
            self._texts[kind] = text
            self._has_news.set()

    def show(self, moment: bytes) -> None:
        if "moment" not in _UNUSED_BY_ROLE[self.role]:
            self._moments.append(moment)
            self._has_news.set()

    async def next(self) -> str | bytes:
        while not (self._texts or self._moments):
            self._has_news.clear()
            await self._has_news.wait()
        return self._texts.pop(next(iter(self._texts))) if self._texts else self._moments.popleft()


class Broadcast:
    """The studio opens when it is first used, so a server that is run for another page opens none of its ports."""

    def __init__(self, open_studio: Callable[[], Studio]) -> None:
        self.viewers: set[Viewer] = set()
        # Who sends each character's voice.
        self.voices: dict[int, Viewer] = {}
        self._open_studio = open_studio
        self._studio: Studio | None = None
        self._opening = threading.Lock()
        self._revision = -1
        self._settings = self._status = ""
        self._status_at = 0.0
        self._captions: dict[str, object] = {}

    @property
    def studio(self) -> Studio:
        with self._opening:
            self._studio = self._studio or self._open_studio()
        return self._studio

    def reload_speaker(self, name: str) -> None:
        if self._studio:
            self._studio.reload_speaker(name)

    def status(self) -> dict[str, object]:
        programs = [viewer.report for viewer in list(self.viewers) if viewer.role == "program"]
        reports = [{"problem": report.problem, "latency": report.latency} for report in programs]
        return {**self.studio.status(), "programs": reports}

    def join(self, viewer: Viewer) -> None:
        self._send_changes(self.studio)
        self.viewers.add(viewer)
        viewer.tell("settings", self._settings)
        viewer.tell("status", wire.text("status", self.status()))
        for kind, news in self._captions.items():
            viewer.tell(kind, wire.text(kind, msgspec.to_builtins(news)))

    def publish(self, moments: Iterable[Moment]) -> None:
        for moment in moments:
            packed = wire.pack(moment)
            for viewer in self.viewers:
                if moment.character <= viewer.characters:
                    viewer.show(packed)

    async def run(self) -> None:
        """Advances the performance and sends it to the viewers, until the task is cancelled."""
        syncing = asyncio.create_task(self._keep_show_in_sync())
        try:
            while True:
                studio = self._studio
                if studio is None or not (self.viewers or studio.is_busy):
                    await asyncio.sleep(_IDLE_SECONDS)
                    continue
                try:
                    self._send_changes(studio)
                    self.publish(studio.tick())
                except Exception:  # a fault in one step must not take the show off the air
                    logging.getLogger(__name__).exception("the studio missed a step")
                    await asyncio.sleep(_IDLE_SECONDS)
                await asyncio.sleep(1 / FPS - time.perf_counter() % (1 / FPS))
        finally:
            syncing.cancel()
            if self._studio:
                self._studio.close()

    async def _keep_show_in_sync(self) -> None:
        while True:
            await asyncio.sleep(_SYNC_SECONDS)
            if self._studio:
                try:
                    await asyncio.to_thread(self._studio.show.sync)
                except Exception:
                    logging.getLogger(__name__).exception("the show could not be saved")

    def _send_changes(self, studio: Studio) -> None:
        if studio.revision != self._revision:
            self._revision = studio.revision
            self._settings = wire.text("settings", studio.settings())
            for viewer in self.viewers:
                viewer.tell("settings", self._settings)
        for kind, news in (("captions", studio.captions.screen), ("caption_log", studio.captions.log)):
            if news is not self._captions.get(kind):
                self._captions[kind], text = news, wire.text(kind, msgspec.to_builtins(news))
                for viewer in self.viewers:
                    viewer.tell(kind, text)
        if (now := time.perf_counter()) - self._status_at >= _STATUS_SECONDS:
            self._status_at, status = now, wire.text("status", self.status())
            if status != self._status:
                self._status = status
                for viewer in self.viewers:
                    viewer.tell("status", status)
