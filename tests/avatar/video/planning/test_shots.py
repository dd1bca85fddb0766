"""Shots, titles and the stage, with nothing drawn but the graphics."""

import numpy as np
import pytest
from PIL import Image

import visemes
from avatar.characters import load_character
from avatar.staging import Cue, Performance
from avatar.staging.interview.turns import Person
from avatar.video.graphics.captions import CAPTION_STYLES, Captions
from avatar.video.graphics.titles import Title, Titles
from avatar.video.planning.camera import Proportions
from avatar.video.planning.shots import Shot, plan_shots, plan_titles
from avatar.video.planning.stage import Stage
from visemes.formats import Caption


def interview(*cues):
    """Ana speaks for 8 s, and then Jon."""
    silent = {"curves": {}, "pitch": np.zeros(1601), "energy": np.zeros(1601), "duration": 16}
    tracks = [visemes.Track(phones=[visemes.PhoneSpan(at, at + 8, "a", "aa")], **silent) for at in (0, 8)]
    return Performance(people=[Person("ANA", "Ana|Host"), Person("JON", "Jon")], tracks=tracks).cued(cues)


@pytest.mark.parametrize(
    ("cues", "wanted"),
    [
        ([], [(0, "medium", None), (2, "medium", 0), (7.8, "medium", 1)]),
        ([Cue(0, "shot", "close")], [(0, "medium", None), (2, "close", 0), (7.8, "close", 1)]),
        ([Cue(0, "shot", "both")], [(0, "medium", None)]),
        ([Cue(0, "shot", "full"), Cue(7, "shot", "medium")], [(0, "full", None), (7, "medium", 1)]),
        (
            [Cue(4, "shot", "close", "Jon", seconds=1.5)],
            [(0, "medium", None), (2, "medium", 0), (4, "close", 1), (5.5, "medium", 0), (7.8, "medium", 1)],
        ),
    ],
)
def test_shots_follow_the_speaker_between_the_cued_ones(cues, wanted):
    assert [(round(start, 1), *rest) for start, *rest in plan_shots(interview(*cues))] == wanted


def test_each_name_shows_once_over_its_own_person_and_gives_way_to_a_cued_title():
    def titles(*cues):
        performance = interview(*cues)
        planned = plan_titles(performance, plan_shots(performance), names=True)
        return [(round(start, 1), round(end, 1), *rest) for start, end, *rest in planned]

    assert titles() == [(2.3, 7.3, "Ana|Host", False), (8.3, 13.3, "Jon", False)]
    assert titles(Cue(0, "shot", "both"))[1] == (8.3, 13.3, "Jon", True)
    assert titles(Cue(0, "title", "News"), Cue(4, "title", "off"))[:2] == [
        (0, 4, "News", False),
        (4.3, 7.8, "Ana|Host", False),
    ]


@pytest.mark.parametrize("style", CAPTION_STYLES)
@pytest.mark.parametrize("size", [(480, 270), (180, 320)])
def test_a_title_stays_in_the_picture_and_clear_of_the_captions(style, size):
    spoken = [Caption(0, 9, ("Wjgy" * 9, "Ágy")), Caption(2, 9, ("Over", "lapping"), colour="yellow")]
    captions = Captions(spoken, size, font=None, style=style)
    titles = Titles([Title(0, 5, "A very long headline " * 6 + "|and a second line")], size, captions, font=None)

    def covered(graphics, time):
        graphics.draw(picture := Image.new("RGBA", size), time)
        return picture.getbbox()

    left, top, right, bottom = covered(titles, 1)
    assert covered(titles, 3) == (left, top, right, bottom) and covered(titles, 5) is None
    assert 0 < left < right < size[0] and 0 < top < bottom < covered(captions, 3)[1]


@pytest.mark.parametrize("name", ["built-in", "built-in-2"])
def test_the_medium_shot_has_the_chest_above_two_lines_of_captions(name):
    character, size = load_character(name), (1280, 720)
    [placed], _ = Stage([character], size).view(Shot(0, "medium", 0), np.zeros((1, 3)))
    body = Proportions.of(character.table)
    crown, lowest_beat = placed.camera.pixels(
        np.array([[0, body.floor + share * body.stature, 0.25] for share in (1, 0.68)])
    )
    assert crown[1] > 0 and lowest_beat[1] < Captions([Caption(0, 1, ("Two", "lines"))], size, font=None).top(0, 1)


def test_two_people_keep_their_sides_and_face_each_other_across_every_cut():
    character = load_character()
    stage, face = Stage([character] * 2, (1600, 900)), Proportions.of(character.table).face
    for shot in [Shot(0, size, person) for size in ("close", "medium", "full") for person in (0, 1)] + [
        Shot(0, "medium", None)
    ]:
        for person, placed in enumerate(stage.view(shot, np.zeros((2, 3)))[0]):
            assert bool(placed) == (shot.person in (None, person))
            if placed:
                [(_, aim)] = stage.aims([shot], person)
                side, sight = 1 - 2 * person, placed.turn[:3, :3] @ aim["partner"]
                assert 0 < side * (800 - placed.camera.pixels(face)[0]) < 400
                assert 0.3 < side * sight[0] < 0.95 and sight[2] > 0
