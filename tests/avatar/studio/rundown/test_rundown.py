import threading

import numpy as np
import pytest
import soundfile

import visemes
from avatar import resources
from avatar.studio.performance.lines import Line
from avatar.studio.rundown.passages import passages
from avatar.studio.rundown.preparer import Preparer
from avatar.studio.rundown.rundown import Rundown
from tests.avatar.studio.rehearsal import Rehearsal
from tests.waiting import eventually

RATE = 22_050


@pytest.fixture(scope="module")
def recording():
    samples = soundfile.read(resources.asset("samples/welcome.mp3"), dtype="float32")[0][: int(6.5 * RATE)]
    return samples, visemes.animate(samples, sample_rate=RATE)


class Desk(Rehearsal):
    """A line's sound is 0.2 s of the number that is its text."""

    def __init__(self, recording, items):
        super().__init__(second={"enabled": True})
        self.recording, self.made, self.may_make = recording, [], threading.Event()
        self.may_make.set()
        self.rundown = Rundown(self.performance, Preparer(self.make, lambda: None))
        self.change(rundown=items)

    def make(self, material, tell):
        self.may_make.wait()
        self.made.append(material)
        if not isinstance(material, Line):
            yield from passages(self.recording[1], np.array_split(self.recording[0], 7), RATE)
        elif material.text == "bad":
            raise visemes.InputError("it has no words")
        else:
            samples = np.full(1600, int(material.text) / 100, np.float32)
            yield visemes.Speech(samples, 8000, visemes.animate(samples, sample_rate=8000))

    def change(self, **settings):
        self.show = self.show.changed(settings)
        self.performance.configure(self.show)
        self.rundown.configure(self.show, {"a.wav": 1})

    def prepared(self):
        eventually(lambda: all(it["state"] != "preparing" for it in self.rundown.readiness()))
        return self

    def play_out(self):
        moments = []
        while self.rundown.is_on_air:
            eventually(lambda: all(it.lines.state != "preparing" for it in self.performance.cast))
            moments += self.wait(0.01)
            self.rundown.update()
        return [it for it in moments if it.is_line]

    def heard(self):
        return list(dict.fromkeys((it.character, round(100 * it.sound[0])) for it in self.play_out()))


def lines(*texts):
    return [{"text": str(text)} for text in texts]


def test_items_are_ready_before_they_are_taken_and_may_follow_one_another(recording):
    items = [{"text": "1", "follow": True}, {"text": "2", "character": 2}, *lines(3)]
    desk = Desk(recording, items).prepared()
    assert [(it["state"], it["seconds"]) for it in desk.rundown.readiness()] == [("ready", 0.2)] * 3
    desk.may_make.clear()
    desk.rundown.take()
    assert desk.heard() == [(1, 1), (2, 2)] and desk.rundown.status() == {"next": 3, "on_air": None}
    desk.rundown.take("2")
    desk.rundown.take("3")
    assert desk.heard() == [(1, 3)]
    with pytest.raises(visemes.InputError, match="at its end"):
        desk.rundown.take()
    assert len(desk.made) == 3


def test_a_recording_plays_its_whole_track_with_its_sound_in_step(recording):
    (samples, track), desk = recording, Desk(recording, [])
    desk.wait(0.1)
    desk.may_make.clear()
    desk.rundown.play("a.wav", 2)
    assert not any(it.is_line for it in desk.wait(0.1))
    desk.may_make.set()
    moments = desk.play_out()
    assert np.array_equal(np.concatenate([it.sound for it in moments]), samples)
    at = np.rint(np.cumsum([len(it.sound) for it in moments]) * 100 / RATE).astype(int)
    frames = list(track.frames())
    assert [it.frame.phone for it in moments] == [frames[number].phone for number in at]
    assert [it.frame.weights["jawOpen"] for it in moments][15:] == pytest.approx(track.curves["jawOpen"][at][15:])


def test_what_was_ready_stays_on_hand_while_it_is_made_again(recording):
    desk = Desk(recording, lines(1)).prepared()
    desk.may_make.clear()
    desk.change(articulation=1.5)
    desk.rundown.take()
    assert desk.heard() == [(1, 1)]
    desk.may_make.set()
    eventually(lambda: desk.made[-1].articulation == 1.5)


@pytest.mark.parametrize(
    ("edited", "following"),
    [
        ((9, 1, 2, 3, 4), "3"),
        ((1, 2, 4, 3), "4"),
        ((1, 7, 3, 4), "3"),
        ((1, 3, 4), "3"),
        ((2, 3, 4), "3"),
        ((1, 2, 2, 3), "2"),
        ((1, 2), None),
        ((), None),
    ],
)
def test_the_place_survives_an_edit(recording, edited, following):
    desk = Desk(recording, lines(1, 2, 3, 4))
    desk.rundown.take("2")
    desk.change(rundown=lines(*edited))
    number = desk.rundown.status()["next"]
    assert (number and desk.show.rundown[number - 1].text) == following
    assert desk.heard() == [(1, 2)]


def test_the_place_stays_within_a_list_that_loses_equal_items(recording):
    desk = Desk(recording, lines(1, 1, 2))
    desk.rundown.cue("3")
    desk.change(rundown=lines(1))
    desk.change(rundown=lines(1, 3))
    assert desk.rundown.status()["next"] == 2


def test_an_item_that_cannot_go_on_air_says_why_and_nothing_follows_it(recording):
    items = [{"text": "bad", "follow": True}, {"recording": "gone.wav"}, {"text": "1", "character": 2}, *lines(" ")]
    desk = Desk(recording, items)
    desk.change(second={"enabled": False})
    causes = ("no words", "gone.wav", "no second character", "empty")
    for number, (cause, readiness) in enumerate(zip(causes, desk.prepared().rundown.readiness(), strict=True), 1):
        assert readiness["state"] == "failed" and cause in readiness["note"]
        if number > 1:
            with pytest.raises(visemes.InputError, match=cause):
                desk.rundown.take(str(number))
    desk.rundown.take()
    assert desk.heard() == [] and desk.notices == ["The line was not spoken: it has no words."]
    for value in ("0", "5", "²", "-1", "first"):
        with pytest.raises(visemes.InputError, match="from 1 to 4"):
            desk.rundown.cue(value)
