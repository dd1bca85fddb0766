import { MathUtils, Quaternion } from "three";

import type { Clip, Motions } from "../../animation/motion";
import type { BodyPose, RigTable } from "./rig-table";

const BLEND_SECONDS = 0.5;
// As in avatar/body/playback.py.
const HANDOVER_SECONDS = 0.7;
const KEY_POSES = 40;
const [first, second] = [new Quaternion(), new Quaternion()];

interface Pose {
  rotations: number[];
  offset: number[];
}

/** A body that stands, and plays one motion at a time. Bones that a motion leaves alone go on with the idle. */
export class MotionPlayer {
  private readonly shown: Pose;
  private before: Pose;
  private clip: Clip | undefined;
  private changedAt = -Infinity;
  private finish: ((isWhole: boolean) => void) | undefined;

  constructor(
    private readonly table: Pick<RigTable, "stance" | "rest" | "skeleton">,
    private readonly clips: Motions,
    /** Called with sample poses of each motion that starts, and with none when the idle returns. */
    private readonly onChange?: (poses: BodyPose[]) => void,
  ) {
    this.shown = copy(this.restUnder(undefined));
    this.before = copy(this.shown);
  }

  get names(): string[] {
    return Object.keys(this.clips.motions);
  }

  /** Returns true once the motion has ended, or false if another has taken its place. Null goes back to the idle. */
  async play(name: string | null): Promise<boolean> {
    if (name !== null && !this.names.includes(name)) {
      throw new RangeError(`“${name}” is not a motion of this character. It has ${this.names.join(", ")}.`);
    }
    this.finish?.(false);
    const clip = name === null ? undefined : this.clips.motions[name];
    this.blendTo(clip);
    if (!clip) return true;
    return new Promise((resolve) => {
      // A timer also runs in a hidden tab, which draws nothing.
      const timer = setTimeout(() => {
        this.finish?.(true);
        this.blendTo(undefined);
      }, 1000 * clip.duration);
      this.finish = (isWhole) => {
        clearTimeout(timer);
        this.finish = undefined;
        resolve(isWhole);
      };
    });
  }

  /** The pose of this moment. It is overwritten by the next call. */
  pose(): BodyPose {
    const { shown, before, clips } = this;
    const seconds = performance.now() / 1000;
    Object.assign(shown.rotations, this.restUnder(this.clip).rotations);
    this.sample(shown, clips.idle, seconds % clips.idle.duration);
    if (this.clip) this.sample(shown, this.clip, seconds - this.changedAt);
    const share = MathUtils.smootherstep(seconds - this.changedAt, 0, BLEND_SECONDS);
    if (share === 1) return shown;
    for (let at = 0; at < shown.rotations.length; at += 4) {
      second.fromArray(shown.rotations, at);
      first.fromArray(before.rotations, at).slerp(second, share).toArray(shown.rotations, at);
    }
    shown.offset = shown.offset.map((value, axis) => MathUtils.lerp(before.offset[axis] ?? 0, value, share));
    return shown;
  }

  private blendTo(clip: Clip | undefined): void {
    this.before = copy(this.pose());
    this.clip = clip;
    this.changedAt = performance.now() / 1000;
    this.onChange?.(clip ? this.keyPoses(clip) : []);
  }

  /** The rest pose has the hands clasped, or apart if the clip moves one of them. */
  private restUnder(clip: Clip | undefined): BodyPose {
    const { rest, stance } = this.table;
    const parts = clip?.rotations.leftHand ?? clip?.rotations.rightHand;
    return (parts ? rest?.parted : rest?.clasped) ?? stance;
  }

  private keyPoses(clip: Clip): BodyPose[] {
    return Array.from({ length: KEY_POSES }, (_, index) => {
      const pose = copy(this.restUnder(clip));
      this.sample(pose, clip, (index * clip.duration) / (KEY_POSES - 1));
      return pose;
    });
  }

  private sample(into: Pose, { step, rotations, offsets, spans }: Clip, seconds: number): void {
    const frame = Math.floor(seconds / step);
    const share = seconds / step - frame;
    const at = (track: number[], width: number, ahead: number) =>
      Math.min(width * (frame + ahead), track.length - width);
    this.table.skeleton.bones.forEach((name, bone) => {
      const track = rotations[name];
      if (!track) return;
      first.fromArray(track, at(track, 4, 0)).slerp(second.fromArray(track, at(track, 4, 1)), share);
      const span = spans?.find(({ bones }) => bones.includes(name));
      if (span) {
        const taken = MathUtils.smootherstep(Math.min(seconds - span.start, span.end - seconds), 0, HANDOVER_SECONDS);
        first.slerp(second.fromArray(into.rotations, 4 * bone), 1 - taken);
      }
      first.toArray(into.rotations, 4 * bone);
    });
    if (!offsets) return;
    const offset = (ahead: number, axis: number) => offsets[at(offsets, 3, ahead) + axis] ?? 0;
    into.offset = [0, 1, 2].map((axis) => MathUtils.lerp(offset(0, axis), offset(1, axis), share));
  }
}

function copy({ rotations, offset }: BodyPose): Pose {
  return { rotations: Array.from(rotations), offset: Array.from(offset) };
}
