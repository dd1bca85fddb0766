import os
import time

import numpy as np
import pytest

from avatar.studio import FreeD
from avatar.studio.performance.camera import tracked
from avatar.studio.shows.show import Offsets, Tracking
from avatar.studio.tracking.tracker import CameraHistory, CameraSample, Tracker
from tests.waiting import eventually


def test_a_steady_pan_stays_steady_though_its_packets_arrive_unevenly():
    trail, jitter = CameraHistory(), np.random.default_rng(0).uniform(0, 0.012, 200)
    for number, late in enumerate(jitter):
        trail.add(FreeD(pan=10 * number / 50), number / 50 + late)
    moments = np.arange(2, 3.5, 0.01)
    errors = np.array([trail.at(moment).pan for moment in moments]) - 10 * moments
    assert errors.std() < 10 * jitter.std() / 2


def test_pan_takes_the_short_way_round_and_holds_at_the_ends():
    trail = CameraHistory()
    trail.add(FreeD(pan=179), 1.0)
    trail.add(FreeD(pan=-179), 1.02)
    assert [trail.at(moment).pan for moment in (0, 1.01, 9)] == pytest.approx([179, 180, -179])


def test_the_trackers_floor_turns_with_its_zero_of_pan():
    camera = tracked(CameraSample(10, 0, 0, 0, 2, 1, 0), Offsets(pan=90, height=0.5), view=40)
    assert (camera.pan, camera.x, camera.y, camera.height) == pytest.approx((100, 2, 0, 1.5))


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_serial_line_is_followed_late_by_the_delay_and_held_when_it_is_lost():
    ours, theirs = os.openpty()
    tracker = Tracker()

    def status():
        return tracker.status(time.perf_counter())

    try:
        tracker.configure(Tracking(source="serial", device=os.ttyname(theirs), camera_id=2, delay=2))
        eventually(lambda: status()["state"] == "waiting")
        good, other = FreeD(camera=2, pan=5).to_bytes(), FreeD(camera=3, pan=50).to_bytes()
        os.write(ours, 2 * good + good[:-1] + b"\0" + good + other)
        eventually(lambda: status()["cameras"] == [2, 3])
        between = time.perf_counter() + 0.05
        time.sleep(0.15)
        os.write(ours, FreeD(camera=2, pan=20).to_bytes())
        eventually(lambda: status()["packets"] == 4)
        assert status()["dropped"] == 1
        assert tracker.reading(between).pan == 5
        assert tracker.reading(time.perf_counter() + 2.1).pan == 20
        assert tracker.status(time.perf_counter() + 1)["state"] == "lost"
    finally:
        tracker.configure(Tracking())
        os.close(ours)
        os.close(theirs)
