"""All that differs between the two presenters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, kw_only=True)
class Outfit:
    top: str
    buttons: str
    is_suit: bool  # with a shirt and tie, and trousers of the jacket's cloth
    hem: float  # metres below the hips
    waist: float  # how closely the jacket follows it
    sleeves: float  # a factor of their width
    lapels: tuple[float, float]  # factors of how far their inner and outer edges are from the middle


@dataclass(frozen=True, kw_only=True)
class Presenter:
    name: str  # as in avatar.characters.character.BUILT_IN
    # MakeHuman's modelling targets by folder. A `*` stands for both sides.
    targets: Mapping[str, Mapping[str, float]]
    resting_face: Mapping[str, float]
    eye_scale: float
    head_scale: float
    size: float  # Both are built at one height, and scaled by this at the end.
    colours: Mapping[str, str]  # names from avatar.characters.colours
    hairstyle: Literal["bob", "short"]
    outfit: Outfit
    # The left brow from the nose outward, in millimetres of face space: x, y and half the thickness.
    brow: tuple[tuple[float, float, float], ...]
    iris: tuple[str, str]  # in shade and in light
    make_up: float
    stubble: float
    lines: float  # how much of the creases shows at rest
    creases: float  # how deep they get


WOMAN = Presenter(
    name="built-in",
    targets={
        "macrodetails": {
            "caucasian-female-young": 0.55,
            "african-female-young": 0.2,
            "asian-female-young": 0.25,
            "universal-female-young-averagemuscle-minweight": 0.15,
            "proportions/female-young-averagemuscle-averageweight-idealproportions": 0.8,
        },
        "torso": {"measure-shoulder-dist-decr": 0.35},
        "arms": {"*-upperarm-shoulder-muscle-decr": 0.6},
        "breast": {
            "female-young-averagemuscle-averageweight-mincup-averagefirmness": 0.35,
            "nipple-point-decr": 1.0,
            "breast-point-decr": 1.0,
        },
        "head": {
            "head-oval": 0.35,
            "head-age-decr": 0.1,
            "head-invertedtriangular": 0.3,
            "head-fat-decr": 0.3,
            "head-scale-horiz-decr": 0.15,
        },
        "chin": {
            "chin-width-decr": 0.2,
            "chin-prominent-incr": 0.3,
            "chin-prognathism-incr": 0.15,
            "chin-bones-decr": 0.2,
        },
        "cheek": {"*-cheek-bones-incr": 0.1, "*-cheek-inner-incr": 0.1, "*-cheek-trans-up": 0.3},
        "nose": {
            "nose-scale-horiz-decr": 0.25,
            "nose-scale-depth-decr": 0.15,
            "nose-scale-vert-decr": 0.1,
            "nose-point-width-decr": 0.2,
            "nose-point-up": 0.25,
            "nose-flaring-decr": 0.25,
            "nose-width3-decr": 0.2,
            "nose-volume-decr": 0.3,
        },
        "mouth": {
            "mouth-angles-up": 0.35,
            "mouth-upperlip-middle-up": 0.2,
            "mouth-upperlip-height-decr": 0.15,
            "mouth-scale-horiz-incr": 0.5,
            "mouth-upperlip-volume-decr": 0.2,
            "mouth-lowerlip-width-incr": 0.3,
            "mouth-lowerlip-height-decr": 0.15,
            "mouth-trans-up": 0.15,
        },
        "eyes": {"*-eye-bag-decr": 0.3, "*-eye-height2-incr": 0.5, "*-eye-corner1-up": 0.15},
        "ears": {"*-ear-flap-decr": 1.0, "*-ear-scale-decr": 0.5},
        "neck": {"neck-double-decr": 0.5, "neck-scale-horiz-decr": 0.4},
    },
    resting_face={"mouthSmile": 0.13, "cheekSquint": 0.15, "eyeSquint": 0.14, "eyeBlink": 0.06},
    eye_scale=1.13,
    head_scale=1.06,
    size=1.0,
    colours={"skin": "light", "hair": "brown", "clothes": "teal"},
    hairstyle="bob",
    outfit=Outfit(top="#ebe3d6", buttons="#c9a662", is_suit=False, hem=0.03, waist=0.7, sleeves=1.0, lapels=(1, 1)),
    brow=((12, 16, 2.4), (20.5, 18.4, 2.8), (30, 20.8, 2.6), (39, 21.8, 2.2), (47, 20, 1.5), (53.5, 16, 0.3)),
    iris=("#38231a", "#86603a"),
    make_up=1.0,
    stubble=0.0,
    lines=0.05,
    creases=0.55,
)

MAN = Presenter(
    name="built-in-2",
    targets={
        "macrodetails": {
            "caucasian-male-young": 0.55,
            "african-male-young": 0.3,
            "asian-male-young": 0.15,
            "universal-male-young-averagemuscle-averageweight": 1.0,
            "proportions/male-young-averagemuscle-averageweight-idealproportions": 0.7,
        },
        "torso": {
            "torso-muscle-pectoral-decr": 0.5,
            "measure-shoulder-dist-decr": 1.0,
            "torso-vshape-decr": 0.4,
            "torso-muscle-dorsi-decr": 0.5,
            "measure-waist-circ-incr": 0.3,
        },
        "arms": {"*-upperarm-shoulder-muscle-decr": 1.0, "*-upperarm-muscle-decr": 0.5},
        "head": {"head-oval": 0.2, "head-scale-horiz-incr": 0.15, "head-square": 0.15, "head-fat-decr": 0.25},
        "chin": {"chin-prominent-incr": 0.3, "chin-prognathism-incr": 0.15, "chin-width-incr": 0.2},
        "cheek": {"*-cheek-bones-incr": 0.2, "*-cheek-trans-up": 0.2},
        "nose": {
            "nose-scale-horiz-decr": 0.1,
            "nose-point-up": 0.3,
            "nose-scale-vert-decr": 0.15,
            "nose-flaring-decr": 0.2,
            "nose-volume-decr": 0.15,
        },
        "mouth": {
            "mouth-angles-up": 0.35,
            "mouth-upperlip-middle-up": 0.2,
            "mouth-upperlip-height-decr": 0.35,
            "mouth-scale-horiz-incr": 0.45,
            "mouth-upperlip-volume-decr": 0.4,
            "mouth-lowerlip-width-incr": 0.3,
            "mouth-lowerlip-height-decr": 0.3,
            "mouth-lowerlip-volume-decr": 0.2,
        },
        "eyes": {"*-eye-bag-decr": 0.2, "*-eye-height2-incr": 0.7},
        "ears": {"*-ear-flap-decr": 0.7, "*-ear-scale-decr": 0.2},
        "neck": {"neck-double-decr": 0.5, "neck-scale-horiz-decr": 0.45, "measure-neck-height-incr": 0.3},
    },
    resting_face={"mouthSmile": 0.13, "cheekSquint": 0.15, "eyeSquint": 0.14, "eyeBlink": 0.03},
    eye_scale=1.1,
    head_scale=1.09,
    size=1.08,
    colours={"skin": "tan", "hair": "black", "clothes": "navy"},
    hairstyle="short",
    outfit=Outfit(
        top="#e2e8f2", buttons="#26211f", is_suit=True, hem=0.065, waist=0.0, sleeves=1.05, lapels=(0.93, 1.08)
    ),
    brow=((9.5, 11.5, 3.4), (19, 13.6, 4.0), (29, 15.2, 3.8), (39, 15.8, 3.4), (47, 14, 2.6), (53.5, 10, 0.9)),
    iris=("#2a1a12", "#68452a"),
    make_up=0.0,
    stubble=1.0,
    lines=0.16,
    creases=0.85,
)

PRESENTERS = {presenter.name: presenter for presenter in (WOMAN, MAN)}
