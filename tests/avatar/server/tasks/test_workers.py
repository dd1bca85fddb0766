import asyncio
import functools
import multiprocessing
import os
import signal
import time

import pytest

from avatar.server.live import protocol
from avatar.server.live.process import OPEN, VoiceProcess
from avatar.server.tasks.workers import WorkerLostError, Workers


def test_a_crash_costs_one_job_only():
    workers = Workers(1, timeout=60)
    try:
        first = workers.run(os.getpid)
        assert workers.run(os.getpid) == first != os.getpid()
        with pytest.raises(WorkerLostError):
            workers.run(functools.partial(os._exit, 1))
        assert workers.run(os.getpid) != first
    finally:
        workers.close()


def test_a_job_that_hangs_is_ended():
    workers = Workers(1, timeout=0.2)
    with pytest.raises(WorkerLostError):
        workers.run(functools.partial(time.sleep, 600))
    workers.close()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot hold a signal back")
def test_ctrl_c_spares_a_worker_that_is_still_starting():
    others = set(multiprocessing.active_children())
    workers = Workers(1, timeout=60)
    try:
        [child] = set(multiprocessing.active_children()) - others
        os.kill(child.pid, signal.SIGINT)
        assert workers.run(os.getpid) == child.pid
    finally:
        workers.close()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot hold a signal back")
def test_ctrl_c_spares_a_voice_process_that_is_still_starting():
    async def open_a_voice():
        others = set(multiprocessing.active_children())
        process = VoiceProcess()
        try:
            [child] = set(multiprocessing.active_children()) - others
            os.kill(child.pid, signal.SIGINT)
            start = protocol.parse('{"type": "start", "version": 1, "sample_rate": 16000}')
            await process.ask(0, OPEN, (start, None))
            assert child.is_alive()
        finally:
            process.end()

    asyncio.run(open_a_voice())
