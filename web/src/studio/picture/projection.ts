// From a show's axes (x right, y away, height up) to three.js's (x right, y up, z toward the viewer).
import { Euler, MathUtils, type PerspectiveCamera, Quaternion, Vector3 } from "three";

import type { View } from "../../stage";
import type { Crop } from "../moment";
import type { Camera, Spot } from "../show";

export const ASPECT = 16 / 9;

const { degToRad, radToDeg } = MathUtils;

export function pointOf({ x, y, height }: Spot): Vector3 {
  return new Vector3(x, height, -y);
}

export function viewOf(camera: Camera): View {
  const angles = new Euler(degToRad(camera.tilt), degToRad(-camera.pan), degToRad(-camera.roll), "YXZ");
  return {
    position: pointOf(camera).toArray(),
    rotation: new Quaternion().setFromEuler(angles).toArray(),
    fov: 2 * radToDeg(Math.atan(Math.tan(degToRad(camera.view / 2)) / ASPECT)),
  };
}

export function cropCamera(camera: PerspectiveCamera, { x, y, share }: Crop): void {
  camera.setViewOffset(ASPECT, 1, (ASPECT * (1 + x - share)) / 2, (1 - y - share) / 2, ASPECT * share, share);
}

/** The spot at this height that is seen at a place in the picture, which is from -1 to 1 rightward and upward. */
export function spotAt(camera: PerspectiveCamera, x: number, y: number, height: number): Spot | undefined {
  const ray = new Vector3(x, y, 0).unproject(camera).sub(camera.position);
  const reach = (height - camera.position.y) / ray.y;
  if (!(reach > 0 && reach < Infinity)) return undefined;
  const point = ray.multiplyScalar(reach).add(camera.position);
  return { x: point.x, y: -point.z, height };
}
