import { type Box3, MathUtils, PerspectiveCamera, Vector3 } from "three";

import type { Proportions } from "./proportions";
import type { Quadruple, Triple } from "./rig/rig-table";

export type Shot = "face" | "bust" | "body" | "side" | "lips";

/** In metres with Y up. The camera looks down its own -Z, and `fov` is vertical, in degrees. */
export interface View {
  position: Triple;
  rotation: Quadruple;
  fov: number;
}

/** What must fit in the picture, its centre, the camera's height, and radians round the character. */
type Framing = Record<"height" | "width" | "x" | "y" | "z" | "eye" | "azimuth", number>;

// Lengths are in heights of the face. `up` and `forward` are from the middle of the head, or from the lips.
const CLOSE_SHOTS = {
  face: { from: "face", height: 1.49, width: 1.11, up: -0.16, forward: 0.14, azimuth: 0 },
  bust: { from: "face", height: 3.05, width: 2.15, up: -0.88, forward: 0.06, azimuth: 0 },
  side: { from: "face", height: 1.49, width: 1.28, up: -0.16, forward: -0.02, azimuth: -1.25 },
  lips: { from: "mouth", height: 0.7, width: 0.62, up: 0.04, forward: -0.045, azimuth: 0 },
} as const;
// Without these limits, a bust shot would show a large-headed cartoon's feet, or the empty space below a lone head.
const BUST_AT_MOST = { ofBody: 0.75, ofFace: 1.7 };
const BODY_MARGIN = 1.14;
// A portrait lens: a wider one swells the nose.
const FIELD_OF_VIEW_DEGREES = 18;
const EASING_PER_SECOND = 7;

/** A camera that glides between shots of a character, unless it is given a view. */
export class ShotCamera {
  readonly camera = new PerspectiveCamera();
  view: View | undefined;
  private readonly centre = new Vector3();
  private shot: Shot = "face";
  private proportions: Proportions | undefined;
  private room: Box3 | undefined;
  private framing: Framing | undefined;
  private wanted: Framing | undefined;
  private lastSeconds = -Infinity;

  get azimuth(): number {
    return this.view ? 0 : (this.framing?.azimuth ?? 0);
  }

  get isGliding(): boolean {
    const { framing, wanted, view } = this;
    if (view || !framing || !wanted) return false;
    return Object.entries(wanted).some(([key, to]) => Math.abs(framing[key as keyof Framing] - to) > 1e-3);
  }

  aimAt(proportions: Proportions, { glide = false } = {}): void {
    this.proportions = proportions;
    this.setShot(this.shot);
    if (!glide) this.framing = undefined;
  }

  setShot(shot: Shot): void {
    this.shot = shot;
    this.wanted = this.proportions && frame(shot, this.proportions);
  }

  /** Widens the shot to hold a box, until it is called with nothing. */
  include(room: Box3 | undefined): void {
    this.room = room;
    this.setShot(this.shot);
  }

  update(seconds: number, aspect: number): void {
    if (this.room && this.proportions) this.wanted = widen(frame(this.shot, this.proportions), this.room, aspect);
    const { camera, view, wanted } = this;
    const elapsed = Math.abs(seconds - this.lastSeconds);
    this.lastSeconds = seconds;
    if (view) {
      camera.position.fromArray(view.position);
      camera.quaternion.fromArray(view.rotation);
      Object.assign(camera, { fov: view.fov, near: 0.05, far: 200 });
    } else if (wanted) {
      this.framing ??= { ...wanted };
      for (const key of Object.keys(wanted) as (keyof Framing)[]) {
        this.framing[key] = MathUtils.damp(this.framing[key], wanted[key], EASING_PER_SECOND, elapsed);
      }
      this.shoot(this.framing, aspect);
    }
    camera.aspect = aspect;
    camera.updateProjectionMatrix();
  }

  private shoot(framing: Framing, aspect: number): void {
    const { camera, centre } = this;
    const height = Math.max(framing.height, framing.width / aspect);
    const distance = height / 2 / Math.tan(MathUtils.degToRad(FIELD_OF_VIEW_DEGREES / 2));
    // A narrow canvas has height to spare: most of it goes to the body, not to the air above the head.
    const lowered = Math.max(framing.y - 0.3 * (height - framing.height), Math.min(framing.y, height / 2));
    centre.set(framing.x, lowered, framing.z);
    camera.position.setFromCylindricalCoords(distance, framing.azimuth, 0).add(centre).setY(framing.eye);
    camera.lookAt(centre);
    const reach = camera.position.distanceTo(centre);
    Object.assign(camera, { fov: FIELD_OF_VIEW_DEGREES, near: reach / 8, far: reach + 100 });
  }
}

function widen(framing: Framing, { min, max }: Box3, aspect: number): Framing {
  const { x, y, height } = framing;
  // A wide canvas may show the box already.
  const half = Math.max(framing.width, height * aspect) / 2;
  const [left, right] = [Math.min(x - framing.width / 2, min.x), Math.max(x + framing.width / 2, max.x)];
  const [bottom, top] = [Math.min(y - height / 2, min.y), Math.max(y + height / 2, max.y)];
  const middle = left >= x - half && right <= x + half ? x : (left + right) / 2;
  return { ...framing, x: middle, width: right - left, y: (bottom + top) / 2, height: top - bottom };
}

function frame(shot: Shot, proportions: Proportions): Framing {
  const { size, face, faceHeight: unit } = proportions;
  if (shot === "body") {
    const [height, width] = [BODY_MARGIN * size.y, BODY_MARGIN * size.x];
    return { height, width, x: 0, y: size.y / 2, z: 0, eye: 0.7 * size.y, azimuth: 0 };
  }
  const { from, up, forward, azimuth, ...span } = CLOSE_SHOTS[shot];
  const { x, y, z } = proportions[from];
  const height = Math.min(unit * span.height, Math.max(BUST_AT_MOST.ofBody * size.y, BUST_AT_MOST.ofFace * unit));
  const top = y + unit * (up + span.height / 2);
  const width = (height * span.width) / span.height;
  return { height, width, x, y: top - height / 2, z: z + unit * forward, eye: face.y - 0.11 * unit, azimuth };
}
