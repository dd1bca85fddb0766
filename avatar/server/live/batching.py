"""Runs the chunks of many live voices together, so that they share each pass over the network's weights."""

import asyncio

from .voice import LiveVoice, PackedFrames

# Up to this many voices are run at once on arrival, since they would seldom share a batch.
_FEW_VOICES = 8
_WAIT_SECONDS = 0.002


class VoiceBatcher:
    """Voices run on the event loop, since the engine takes less time than a message to another process would."""

    def __init__(self) -> None:
        self.voices = 0  # the sessions keep this count
        self._waiting: list[tuple[LiveVoice, bytes, asyncio.Future[PackedFrames]]] = []

    async def hear(self, voice: LiveVoice, data: bytes) -> PackedFrames:
        if self.voices <= _FEW_VOICES:
            return voice.hear(data)
        loop = asyncio.get_running_loop()
        if not self._waiting:
            loop.call_later(_WAIT_SECONDS, self._run)
        result: asyncio.Future[PackedFrames] = loop.create_future()
        self._waiting.append((voice, data, result))
        return await result

    def _run(self) -> None:
        batch, self._waiting = [entry for entry in self._waiting if not entry[2].cancelled()], []
        if not batch:
            return
        voices, chunks, results = zip(*batch, strict=True)
        try:
            all_heard = LiveVoice.hear_many(voices, chunks)
        except Exception as error:  # no session may be left waiting
            for result in results:
                result.set_exception(error)
        else:
            for result, heard in zip(results, all_heard, strict=True):
                result.set_result(heard)
