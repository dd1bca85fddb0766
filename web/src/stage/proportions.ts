import { Box3, type Object3D, Vector3 } from "three";

import type { Parts } from "./loading/parts";
import type { RigTable } from "./rig/rig-table";

const HUMAN = { height: 1.7, face: 0.23 };
// A model whose height is outside this range is taken not to be in metres.
const LIKELY_HEIGHTS = [0.15, 3.5] as const;
// The greatest width, as a share of the height. It leaves room for a wave, but not for a model's T pose.
const WIDTH_WITH_ARMS = 0.7;

/** What the camera frames a character by, in metres from between its feet. */
export interface Proportions {
  size: Vector3;
  face: Vector3;
  faceHeight: number;
  mouth: Vector3;
}

/**
 * Turns, sizes and shifts `holder`, the model's parent, to stand it on the origin, facing +Z.
 * The model is at rest until `stand` is called, which may move the head.
 */
export function fit(holder: Object3D, parts: Parts, table: RigTable, stand: () => void): Proportions {
  const bounds = new Box3(new Vector3(...table.bounds.min), new Vector3(...table.bounds.max));
  const size = bounds.getSize(new Vector3());
  const scale = metresPerUnit(size.y, table);
  const { head, leftUpperArm } = table.humanoid;
  if (leftUpperArm !== undefined) size.x = Math.min(size.x, WIDTH_WITH_ARMS * size.y);

  const feet = bounds.getCenter(new Vector3()).setY(bounds.min.y);
  // A tail or a skirt puts the middle of the bounds off the body, which a rigger has stood over the origin.
  if (bounds.containsPoint(new Vector3(0, feet.y, 0))) feet.x = feet.z = 0;
  holder.quaternion.fromArray(table.facing);
  holder.scale.setScalar(scale);
  holder.position.copy(feet).multiplyScalar(-scale);

  const skull = head === undefined ? holder : parts.node(head);
  const fromRest = matrixWithin(holder, skull).invert();
  stand();
  const moved = matrixWithin(holder, skull).multiply(fromRest);
  const place = (point: readonly number[]) => new Vector3().fromArray(point).sub(feet).multiplyScalar(scale);
  return {
    size: size.multiplyScalar(scale),
    face: place(table.face.center).applyMatrix4(moved),
    faceHeight: scale * table.face.height,
    mouth: place(table.face.mouth).applyMatrix4(moved),
  };
}

function metresPerUnit(height: number, { humanoid, face }: RigTable): number {
  if (height <= 0 || (height >= LIKELY_HEIGHTS[0] && height <= LIKELY_HEIGHTS[1])) return 1;
  return "leftFoot" in humanoid ? HUMAN.height / height : HUMAN.face / face.height;
}

/** A node's matrix in the space of the holder's parent. */
function matrixWithin(holder: Object3D, node: Object3D) {
  node.updateWorldMatrix(true, false);
  return (holder.parent as Object3D).matrixWorld.clone().invert().multiply(node.matrixWorld);
}
