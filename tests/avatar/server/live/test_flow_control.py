import asyncio
from types import SimpleNamespace

from avatar.server.live.flow_control import Audio, inbox


def received(*waiting):
    events = [{"type": "websocket.receive", "text" if isinstance(it, str) else "bytes": it} for it in waiting]
    events.append({"type": "websocket.disconnect"})

    async def receive():
        return events.pop(0)

    async def read_all():
        return [message async for message in inbox(SimpleNamespace(receive=receive))]

    return asyncio.run(read_all())


def test_waiting_audio_is_joined_but_never_across_a_command():
    assert received(b"aa", b"", b"bb", "stop", "", b"cc") == [Audio(b"aabb", 3), "stop", "", Audio(b"cc", 1)]


def test_two_half_samples_do_not_make_a_whole():
    assert received(b"aa", b"b", b"c") == [Audio(b"aab", 2), Audio(b"c", 1)]


def test_a_long_backlog_is_taken_a_part_at_a_time():
    parts = received(*100 * [b"aa"])
    assert max(part.messages for part in parts) == 16
    assert b"".join(part.data for part in parts) == 200 * b"a"
