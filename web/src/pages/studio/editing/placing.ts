import { type PerspectiveCamera, Vector2 } from "three";

import type { StudioLink } from "../../../studio/link";
import { ASPECT, pointOf, spotAt } from "../../../studio/picture/projection";
import { CHARACTERS, castOf, type Part } from "../../../studio/show";
import { byId } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import type { Selection } from "../desk/selection";
import type { Editor } from "./editor";

// Near the horizon a pixel is many metres. A spot may be this far from the camera, or this much beyond the character.
const METRES = { farthest: 12, beyond: 4 };
const HALF_WIDTH_IN_HEIGHTS = 0.2;
const NOT_WIDE = "The floor can be clicked only in the wide shot. Here, drag the character itself.";
const NO_FLOOR = "That is not the floor near the character. Click lower in the picture, or set Distance.";

/** Moves a character by a drag, or the selected one to the spot of the floor that is clicked. */
export function setUpPlacing(link: StudioLink, camera: PerspectiveCamera, editor: Editor, selection: Selection): void {
  const canvas = byId<HTMLCanvasElement>("guides");
  const notice = new Notice();
  /** From the pointer to the feet in the picture, during a drag. */
  let toFeet: Vector2 | undefined;

  const pointerOf = ({ offsetX, offsetY }: PointerEvent) =>
    new Vector2((2 * offsetX) / canvas.clientWidth - 1, 1 - (2 * offsetY) / canvas.clientHeight);
  const moveFeetTo = ({ x, y }: Vector2, placement: Part["placement"]) => {
    const spot = spotAt(camera, x, y, placement.height);
    const farthest = Math.max(METRES.farthest, pointOf(placement).distanceTo(camera.position) + METRES.beyond);
    if (!spot || pointOf(spot).distanceTo(camera.position) > farthest) return false;
    for (const axis of ["x", "y"] as const)
      editor.set(selection.path(`placement.${axis}`), Math.round(100 * spot[axis]) / 100);
    return true;
  };

  let pressedAt: Part["placement"] | undefined;
  canvas.addEventListener("pointerdown", (event) => {
    const show = link.settings?.show;
    toFeet = undefined;
    if (!show || canvas.dataset.mode !== "figure" || event.button !== 0) return;
    notice.clear();
    canvas.setPointerCapture(event.pointerId);
    const pointer = pointerOf(event);
    const grips = castOf(show).map(({ placement }) => gripOf(pointer, placement, camera));
    const gripped = CHARACTERS.find((character) => grips[character - 1]);
    if (gripped && !grips[selection.character - 1]) selection.select(gripped);
    [pressedAt, toFeet] = [selection.part?.placement, grips[selection.character - 1]];
    if (toFeet || !pressedAt) return;
    if (link.status?.state.shot !== "wide") notice.show(NOT_WIDE);
    else if (moveFeetTo(pointer, pressedAt)) toFeet = new Vector2();
    else notice.show(NO_FLOOR);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (toFeet && pressedAt && event.buttons === 1) moveFeetTo(pointerOf(event).add(toFeet), pressedAt);
  });
  canvas.addEventListener("lostpointercapture", () => {
    toFeet = undefined;
  });

  let seen = "";
  const clearIfChanged = () => {
    const now = JSON.stringify([link.status?.state.shot, selection.part?.placement, canvas.dataset.mode]);
    if (now !== seen) notice.clear();
    seen = now;
  };
  link.on("status", clearIfChanged);
  link.on("settings", clearIfChanged);
  byId("tabs").addEventListener("change", clearIfChanged);
}

/** From the pointer to the feet, if it is on the character. */
function gripOf(pointer: Vector2, placement: Part["placement"], camera: PerspectiveCamera): Vector2 | undefined {
  const feet = pointOf(placement).project(camera);
  const crown = pointOf({ ...placement, height: placement.height + placement.size }).project(camera);
  const share = (pointer.y - feet.y) / (crown.y - feet.y);
  const across = Math.abs(pointer.x - feet.x - share * (crown.x - feet.x)) * ASPECT;
  const isOnIt = feet.z < 1 && share >= 0 && share <= 1.05 && across < HALF_WIDTH_IN_HEIGHTS * (crown.y - feet.y);
  return isOnIt ? new Vector2(feet.x, feet.y).sub(pointer) : undefined;
}
