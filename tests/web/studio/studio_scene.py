"""A simulated studio, and where its camera sees the character's feet. It shares no geometry with the product."""

import base64
import io
from pathlib import Path

import numpy as np
from PIL import Image

import visemes
from avatar.body import STANCE
from avatar.characters import load_character
from avatar.studio import FreeD
from tests.avatar.server.studio_client import StudioClient

SPOT = {"x": 0.4, "y": 4.0, "size": 1.7}
ZOOM_TABLE = {0: 56.0, 30_000: 44.0, 60_000: 24.0}
FILM_FPS, FILM_FRAMES = 25, 100
_BITS = 7
_SHIN_METRES = 0.2


def set_up(studio: StudioClient) -> None:
    """Without a shadow, which would be taken for a shoe."""
    studio.change(placement=SPOT, picture={"source": "camera", "lines": 720}, light={"shadow": 0})
    table = "".join(f"{zoom},{view}\n" for zoom, view in ZOOM_TABLE.items())
    studio.ask("PUT", "/zoom-table?name=lens.csv", table.encode())


def camera_at(seconds: float) -> FreeD:
    """A loop as long as the film: pan, tilt, roll, zoom and a dolly."""
    turn = 2 * np.pi * seconds * FILM_FPS / FILM_FRAMES
    zoom = (1 - np.cos(turn)) / 2
    return FreeD(
        pan=4 + 8 * np.sin(turn),
        tilt=-9 - 7 * zoom,
        roll=2 * np.sin(turn),
        x=0.3 * np.sin(turn),
        y=-0.2 * zoom,
        height=1.5,
        zoom=round(50_000 * zoom),
    )


def _axes(camera: FreeD) -> np.ndarray:
    """Rows: the picture's right, its down, and ahead, on FreeD's axes."""
    pan, tilt, roll = np.radians([camera.pan, camera.tilt, camera.roll])
    ahead = np.array([np.sin(pan) * np.cos(tilt), np.cos(pan) * np.cos(tilt), np.sin(tilt)])
    right = np.array([np.cos(pan), -np.sin(pan), 0])
    down = np.cross(ahead, right)
    return np.array([right * np.cos(roll) + down * np.sin(roll), down * np.cos(roll) - right * np.sin(roll), ahead])


def _focal(camera: FreeD, width: int) -> float:
    return width / 2 / np.tan(np.radians(np.interp(camera.zoom, list(ZOOM_TABLE), list(ZOOM_TABLE.values()))) / 2)


def project(points: np.ndarray, camera: FreeD, width: int) -> np.ndarray:
    seen = (points - (camera.x, camera.y, camera.height)) @ _axes(camera).T
    return _focal(camera, width) * seen[:, :2] / seen[:, 2:] + (width / 2, width * 9 / 32)


def write_film(path: Path, width: int) -> None:
    """A blue, tiled floor with a ring on the spot, for Chromium's fake camera. Its top edge counts the frames."""
    height = width * 9 // 16
    across, down = np.meshgrid(np.arange(width) + 0.5 - width / 2, np.arange(height) + 0.5 - height / 2)
    with path.open("wb") as film:
        film.write(f"YUV4MPEG2 W{width} H{height} F{FILM_FPS}:1 Ip A1:1 C420jpeg\n".encode())
        for number in range(FILM_FRAMES):
            camera = camera_at(number / FILM_FPS)
            rays = np.dstack([across, down, np.full_like(down, _focal(camera, width))]) @ _axes(camera)
            reach = camera.height / np.maximum(-rays[..., 2], 1e-6)
            x, y = camera.x + reach * rays[..., 0], camera.y + reach * rays[..., 1]
            luma = np.where(y < 9, 110 + 14 * ((np.floor(2 * x) + np.floor(2 * y)) % 2), 90)
            luma[abs(np.hypot(x - SPOT["x"], y - SPOT["y"]) - 0.4) < 0.02] = 160
            for bit in range(_BITS):
                luma[: height // 30, bit * width // 32 : (bit + 1) * width // 32] = 220 if number >> bit & 1 else 20
            chroma = np.repeat([180, 90], width * height // 4)
            film.write(b"FRAME\n" + np.concatenate([luma.ravel(), chroma]).astype(np.uint8).tobytes())


def picture_of(data_url: str) -> Image.Image:
    return Image.open(io.BytesIO(base64.b64decode(data_url.partition(",")[2]))).convert("RGBA")


def frame_number(picture: Image.Image) -> int:
    greens = [picture.getpixel(((2 * bit + 1) * picture.width // 64, picture.height // 60))[1] for bit in range(_BITS)]
    return sum((green > 128) << bit for bit, green in enumerate(greens))


def standing_character() -> np.ndarray:
    """The default character's skin and clothes as it stands on its spot, on FreeD's axes."""
    character = load_character()
    model, pose = character.model, character.rig.pose(visemes.Frame.rest(0).values, STANCE)
    world, points = character.nodes.world(pose.rotations, pose.translations), []
    for node in (node for node in model.document["nodes"] if "skin" in node):
        skin = model.document["skins"][node["skin"]]
        joints = world[skin["joints"]] @ model.accessor(skin["inverseBindMatrices"]).reshape(-1, 4, 4).swapaxes(1, 2)
        for part in (primitive.attributes for primitive in model.primitives(node["mesh"])):
            rest = np.c_[part["POSITION"], np.ones(len(part["POSITION"]))]
            points.append(np.einsum("vj,vjab,vb->va", part["WEIGHTS_0"], joints[part["JOINTS_0"].astype(int)], rest))
    (_, floor, _), (_, top, _) = character.table["bounds"]["min"], character.table["bounds"]["max"]
    x, up, front = (np.concatenate(points)[:, :3] - (0, floor, 0)).T * SPOT["size"] / (top - floor)
    return np.c_[SPOT["x"] + x, SPOT["y"] - front, up]


def slip(picture: Image.Image, camera: FreeD, character: np.ndarray) -> float:
    """Pixels between the shoes as they are drawn and as they are projected: the middle of the pair, and its foot."""
    top = round(project(np.array([[SPOT["x"], SPOT["y"], _SHIN_METRES]]), camera, picture.width)[0, 1])
    expected = project(character, camera, picture.width)
    expected = expected[expected[:, 1] > top]
    red, _, blue, _ = np.asarray(picture, int)[top:].transpose(2, 0, 1)
    rows, columns = np.nonzero(blue - red < np.median(blue - red) / 2)
    if not len(rows):
        return float("inf")
    across = (columns.min() + columns.max() + 1 - expected[:, 0].min() - expected[:, 0].max()) / 2
    return float(np.hypot(across, top + rows.max() + 1 - expected[:, 1].max()))
