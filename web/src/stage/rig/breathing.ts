import { Quaternion, Vector3 } from "three";

import type { BodyPose, RigTable } from "./rig-table";

const BREATH_SECONDS = 4.4;
const BREATH_RADIANS = 0.007;
// The neck undoes the chest's turn, which keeps the gaze level. The shoulders stay, or clasped hands would part.
const AXES = {
  upperChest: new Vector3(-1, 0, 0),
  neck: new Vector3(1, 0, 0),
};

/** The body of a character that is given no pose: it stands and breathes. */
export class Breathing {
  private readonly pose: { rotations: number[]; offset: ArrayLike<number> };
  private readonly bones;
  private readonly turn = new Quaternion();

  constructor(table: RigTable) {
    const [stance, skeleton] = [table.rest?.clasped ?? table.stance, table.skeleton];
    this.pose = { rotations: Array.from(stance.rotations), offset: stance.offset };
    this.bones = Object.entries(AXES).map(([bone, axis]) => {
      const at = 4 * skeleton.bones.indexOf(bone);
      return { at, axis, rest: new Quaternion().fromArray(stance.rotations, at) };
    });
  }

  poseAt(seconds: number): BodyPose {
    const breath = BREATH_RADIANS * Math.sin((2 * Math.PI * seconds) / BREATH_SECONDS);
    for (const { at, axis, rest } of this.bones) {
      this.turn.setFromAxisAngle(axis, breath).premultiply(rest).toArray(this.pose.rotations, at);
    }
    return this.pose;
  }
}
