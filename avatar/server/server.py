"""Runs the application under uvicorn."""

import asyncio
import socket
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import uvicorn

import visemes

from .. import resources, voices
from ..live.arbiter import OutputArbiter
from ..outputs import Output
from ..studio.captions import Destination
from ..studio.studio import Studio
from .app import create_app
from .limits import Limits
from .network.access import Access
from .network.certificate import check_certificate
from .stores.characters import CharacterStore
from .stores.downloads import Downloads
from .studio.broadcast import Broadcast
from .studio.resources import ServerResources
from .tasks.speech import SpeechService
from .tasks.workers import Workers


class Server(uvicorn.Server):
    """`run([listener])` serves until Ctrl-C, or until `should_exit` is set."""

    def __init__(
        self,
        *,
        access: Access,
        limits: Limits,
        on_ready: Callable[[], None],
        outputs: Sequence[Output] = (),
        second_outputs: Sequence[Output] = (),
        caption_feeds: Sequence[Destination] = (),
        data_dir: Path | None = None,
        characters: Sequence[Path] = (),
        mapping: Path | None = None,
        certificate: Path | None = None,
        key: Path | None = None,
    ) -> None:
        check_certificate(certificate, key)
        if data_dir is not None:
            _prepare_folder(data_dir)
        data_folder = data_dir or resources.data_folder()
        store = CharacterStore(data_folder / "characters", models=characters, mapping=mapping)
        downloads = Downloads(voices.has_voice, voices.fetch_voice)
        # The studio has a process of its own, so that no page's text holds up the show.
        self._page_speech, self._studio_speech = SpeechService(downloads), SpeechService(downloads)
        self._workers = Workers(limits.analyses, timeout=limits.analysis_seconds)
        show_resources = ServerResources(store, data_folder, self._studio_speech, self._workers, limits)
        self._broadcast = Broadcast(
            lambda: Studio(
                data_folder / "studio", show_resources, [it.new_output() for it in self._arbiters], caption_feeds
            )
        )
        self._on_ready = on_ready
        self._workers.start_one()
        self._arbiters = OutputArbiter(outputs), OutputArbiter(second_outputs)
        config = uvicorn.Config(
            create_app(
                access=access,
                limits=limits,
                workers=self._workers,
                speech_service=self._page_speech,
                arbiter=self._arbiters[0],
                store=store,
                broadcast=self._broadcast,
                data_dir=data_dir,
            ),
            http="h11",
            ws="websockets-sansio",
            ws_max_size=limits.message_bytes,
            ws_per_message_deflate=False,
            lifespan="off",
            proxy_headers=False,
            server_header=False,
            access_log=False,  # it would record tokens
            log_level="error",
            timeout_graceful_shutdown=5,
            ssl_certfile=certificate,
            ssl_keyfile=key,
        )
        super().__init__(config)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup(sockets)
        self._broadcasting = asyncio.create_task(self._broadcast.run())
        self._on_ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # A request in progress waits on a worker or on its client. End both, and its thread finishes at once.
        self._workers.close()
        self._page_speech.close()
        self._studio_speech.close()
        self._broadcasting.cancel()
        for listening in self.servers:
            listening.close()
        while self.server_state.connections:
            for connection in list(self.server_state.connections):
                connection.transport.abort()
            await asyncio.sleep(0.01)
        for arbiter in self._arbiters:
            arbiter.close()
        await super().shutdown(sockets)


def _prepare_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise visemes.InputError(
            f"{folder}: cannot write there ({error.strerror}). Choose another --data-dir."
        ) from None
