import os
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import psutil
import pytest

from tests.waiting import eventually
from visemes.util.processes.workers import Worker, WorkerLostError, WorkerPool, WorkerTimeoutError

HANG = partial(time.sleep, 600)


def test_a_crash_costs_one_item_only():
    with closing(WorkerPool(size=1)) as pool:
        first = pool.run(os.getpid)
        assert pool.run(os.getpid) == first != os.getpid()
        with pytest.raises(WorkerLostError, match="exit status 3"):
            pool.run(partial(os._exit, 3))
        assert pool.run(os.getpid) != first


def test_exceptions_and_warnings_come_back_and_the_worker_lives_on():
    with closing(Worker()) as worker:
        with pytest.raises(ValueError, match="invalid literal"):
            worker.run(partial(int, "x"))
        with pytest.warns(UserWarning, match="careful"):
            worker.run(partial(warnings.warn, "careful"))
        worker.run(partial(print, "what it prints is no reply", flush=True))
        assert worker.run(partial(int, "7")) == 7


def test_an_item_that_hangs_is_ended():
    with closing(WorkerPool(timeout=0.2)) as pool, pytest.raises(WorkerTimeoutError, match=r"0\.2 s"):
        pool.run(HANG)


def test_closing_ends_items_that_run_and_that_wait(tmp_path):
    pool = WorkerPool(exec, size=1)
    with ThreadPoolExecutor() as threads:
        item = f"open({str(tmp_path / 'begun')!r}, 'w').close(); import time; time.sleep(600)"
        futures = [threads.submit(pool.run, item) for _ in range(2)]
        eventually((tmp_path / "begun").exists)
        pool.close()
    assert all(isinstance(future.exception(), WorkerLostError) for future in futures)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such groups")
def test_a_worker_is_outside_the_group_that_ctrl_c_reaches_and_can_yield():
    with closing(Worker(low_priority=True)) as worker:
        assert worker.run(os.getpgrp) != os.getpgrp()
        assert worker.run(partial(os.nice, 0)) == min(os.nice(0) + 5, 19)


def test_a_busy_worker_ends_with_its_parent(root):
    program = (
        "import functools, os, pickle, time; from visemes.util.processes.workers import Worker;"
        "worker = Worker();"
        "worker.send(pickle.dumps(functools.partial(time.sleep, 600))); print(worker.pid, flush=True); os._exit(0)"
    )
    pid = int(subprocess.run([sys.executable, "-c", program], cwd=root, stdout=subprocess.PIPE, check=True).stdout)

    def has_ended():
        try:
            return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    eventually(has_ended)
