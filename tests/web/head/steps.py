"""What the tests of the talking head look at."""

import json

import numpy as np
from playwright.sync_api import Page

SIDE = 64
# The middle square holds the head in the face shot.
READ_CANVAS = """side => drawPicture(() => {
  const canvas = document.getElementById("character");
  const pen = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
  pen.drawImage(canvas, (canvas.width - canvas.height) / 2, 0, canvas.height, canvas.height, 0, 0, side, side);
  return [...pen.getImageData(0, 0, side, side).data];
})"""
STILL_HEAD = dict.fromkeys(["nods", "brows", "effort", "blinks", "gaze", "idle"], 0)
KEEP_STILL = f"localStorage.setItem('talking-avatar/head/1', '{json.dumps({'gestures': STILL_HEAD})}');"
TALKS = """() => [...document.querySelectorAll("#shapes li")].slice(1)
  .some(shape => shape.style.getPropertyValue("--weight") > 0.5)"""


def picture(page: Page) -> np.ndarray:
    return np.array(page.evaluate(READ_CANVAS, SIDE)).reshape(SIDE, SIDE, 4)


def wait_for_picture(page: Page, condition, *, tries: int = 40) -> np.ndarray:
    for _ in range(tries):
        if condition(shown := picture(page)):
            return shown
    raise AssertionError("the canvas never showed it")
