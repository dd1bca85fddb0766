"""What a viewer sees of a performance, read from a character's own joints and not from the body's plans."""

from itertools import pairwise

import numpy as np
from PIL import Image

from avatar.body import Body
from avatar.body.bones import FINGERS, SIDES, finger_bones
from avatar.body.quaternions import multiply, rotate
from avatar.video.graphics.captions import Captions
from avatar.video.planning.camera import DEFAULT_SHOT, Camera, Proportions, framing
from visemes import FPS, Accents, formats

# In metres and seconds: a stroke falls at least so far, at least so fast, and for no longer than this.
LEAST_DROP, LEAST_SPEED, LONGEST_FALL = 0.015, 0.12, 0.36
# A foot this near the floor, in metres, stands on it.
ON_FLOOR = 0.004
SIZE = 1280, 720


def perform(frames, *, character=None, known=False, beats=1.0, seed=0, cues=None, every=1):
    """`cues` has a motion, or None to stop, by the frame that it comes before."""
    body, poses = Body(seed, character.skeleton) if character else Body(seed), []
    body.beats = beats
    if known:
        body.expect(frames)
    for at, frame in enumerate(frames):
        if at in (cues or {}):
            body.play(cues[at]) if cues[at] else body.stop()
        body.hear(frame)
        if at % every == 0:
            poses.append(body.pose())
    return poses


def paths(character, poses):
    """Each bone's (poses, 3) places, with the character facing +Z."""
    table, nodes = character.skeleton.to_json(), character.nodes
    turns = np.array([pose.rotations for pose in poses]).swapaxes(0, 1)
    rows = {row["node"]: row for row in table["nodes"]}
    worlds = {None: np.eye(4)}
    for bone in character.table["humanoid"].values():
        for parent, node in pairwise([None, *nodes.tree.path(bone)]):
            if node in worlds:
                continue
            local = np.tile(nodes.local[node], (len(poses), 1, 1))
            if row := rows.get(node):
                turn = multiply(np.array(row["before"]), *turns[row["bones"]], np.array(row["after"]))
                scale = np.linalg.norm(local[0, :3, :3], axis=0)
                local[:, :3, :3] = rotate(turn[:, None], np.eye(3)).swapaxes(1, 2) * scale
            if node == table["hips"]["node"]:
                local[:, :3, 3] = table["hips"]["rest"] + np.array([p.offset for p in poses]) @ table["hips"]["axes"]
            worlds[node] = worlds[parent] @ local
    facing = np.array(character.table["facing"])
    return {bone: rotate(facing, worlds[node][:, :3, 3]) for bone, node in character.table["humanoid"].items()}


def accents(frames):
    detector = Accents()
    return np.array([at for at, frame in enumerate(frames) if detector.hear(frame) is not None])


def strokes(places):
    """The frame in which each stroke lands, and the knuckle's place then. Two hands that strike together count once."""
    found = []
    for side in SIDES:
        knuckle = places[side + "MiddleProximal"]
        falling = -np.gradient(knuckle[:, 1]) * FPS
        for start, stop in np.flatnonzero(np.diff(falling > LEAST_SPEED / 4, prepend=0, append=0)).reshape(-1, 2):
            peak = start + falling[start:stop].argmax()
            swift = start + np.flatnonzero(falling[start:stop] > 0.1 * falling[peak])
            drop = knuckle[swift[0], 1] - knuckle[swift[-1], 1]
            if falling[peak] > LEAST_SPEED and drop > LEAST_DROP and len(swift) < LONGEST_FALL * FPS:
                found.append((int(swift[-1]), drop, knuckle[swift[-1]]))
    return sorted(
        (at, place)
        for at, drop, place in found
        if not any(abs(other - at) < 15 and deeper > drop for other, deeper, _ in found)
    )


def clear_of_captions(character, knuckles):
    """Whether each is in the default shot, above a caption of two lines."""
    caption = formats.Caption(0, 1, ("The council has approved a plan", "to rebuild the old harbour."))
    picture = Image.new("RGBA", SIZE)
    Captions([caption], SIZE, font=None).draw(picture, 0.5)
    camera = Camera(framing(DEFAULT_SHOT, Proportions.of(character.table), SIZE[0] / SIZE[1]), SIZE)
    pixels = camera.pixels(knuckles)
    return ((pixels > 0) & (pixels < (SIZE[0], picture.getbbox()[1]))).all(axis=1)


def lateness(landings, heard):
    """Seconds from the nearest accent to each landing."""
    return np.array([at - heard[abs(heard - at).argmin()] for at in landings]) / FPS


def foot_slide(places, floor):
    """Metres that the two ankles travel over the floor while they are at its height."""
    slid = 0.0
    for side in SIDES:
        ankle = places[side + "Foot"]
        down = ankle[:, 1] < floor + ON_FLOOR
        slid += np.linalg.norm(np.diff(ankle[:, ::2], axis=0), axis=1)[down[1:] & down[:-1]].sum()
    return slid


def hand_points(places, side):
    """(poses, points, 3) along the bones of a hand, out to its fingertips."""
    bones = []
    for finger in FINGERS:
        chain = [places[bone] for bone in (side + "Hand", *finger_bones(side, finger)) if bone in places]
        if len(chain) > 2:
            bones += pairwise([*chain, chain[-1] + 0.7 * (chain[-1] - chain[-2])])
    return np.stack([start + share * (end - start) for start, end in bones for share in (0.5, 1)], axis=1)


def gap_between_hands(places):
    """For each pose, the least distance from a bone of one hand to a bone of the other."""
    left, right = (hand_points(places, side) for side in SIDES)
    squares = (left**2).sum(-1)[:, :, None] + (right**2).sum(-1)[:, None] - 2 * left @ right.swapaxes(1, 2)
    return np.sqrt(squares.min(axis=(1, 2)))
