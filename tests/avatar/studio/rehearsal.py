"""A performance on a clock of our own."""

import numpy as np

from avatar.body import Motion
from avatar.studio.performance.lines import Lines
from avatar.studio.performance.performance import LivePerformance
from avatar.studio.performance.performer import Performer
from avatar.studio.shows.show import Show


class Rehearsal:
    def __init__(self, **settings):
        self.frames, self.second_frames, self.notices, self.now = [], [], [], 0.0
        self.performer, self.second = (
            Performer(number, Lines(self.notices.append, Motion.load), frames.append)
            for number, frames in ((1, self.frames), (2, self.second_frames))
        )
        self.show = Show().changed(settings)
        self.performance = LivePerformance(self.performer, self.second)
        self.performance.configure(self.show)

    def speak(self, samples, rate, until=lambda frame: False):
        self.performer.actor.start(rate, self.now)
        moments = []
        for first in range(0, len(samples), 512):
            self.now += 512 / rate
            moments += self.performance.hear(1, samples[first : first + 512], self.now)
            if until(self.performer.frame):
                break
        return moments

    def wait(self, seconds):
        moments = []
        for _ in range(round(100 * seconds)):
            self.now += 0.01
            moments += self.performance.tick(self.now)
        return moments

    def curve(self, name, character=1):
        return np.array([frame.weights[name] for frame in (self.frames, self.second_frames)[character - 1]])
