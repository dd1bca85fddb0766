import type { Pose } from "../../animation/performance";

export const STATES = ["idle", "listening", "thinking"] as const;
export type State = (typeof STATES)[number];

/** Radians from the line to the camera. Yaw is to the right of the picture, and pitch is down. */
export interface Direction {
  yaw: number;
  pitch: number;
}

const DEGREE = Math.PI / 180;
const degrees = (yaw: number, pitch: number): Direction => ({ yaw: yaw * DEGREE, pitch: pitch * DEGREE });

// These angles, and the head's share of a turn, match those of the studio's gaze.
export const LOOKS = {
  camera: degrees(0, 0),
  left: degrees(-40, 0),
  right: degrees(40, 0),
  up: degrees(0, -22),
  down: degrees(0, 25),
};
export type Look = keyof typeof LOOKS;

const HEAD_SHARE = 0.75;
// A person who glances aside while thinking moves mostly the eyes.
const THINKING_HEAD_SHARE = 0.45;
const SECONDS = { eyes: 0.03, head: 0.11, expression: 0.2 };
// Of each pair of shapes, the first turns an eye toward a positive angle and the second toward a negative one.
const AXES = [
  {
    axis: "yaw",
    head: "headYaw",
    headReach: 48 * DEGREE,
    eyeReach: 24 * DEGREE,
    eyes: [
      ["eyeLookOutLeft", "eyeLookInLeft"],
      ["eyeLookInRight", "eyeLookOutRight"],
    ],
  },
  {
    axis: "pitch",
    head: "headPitch",
    headReach: 28 * DEGREE,
    eyeReach: 18 * DEGREE,
    eyes: [
      ["eyeLookDownLeft", "eyeLookUpLeft"],
      ["eyeLookDownRight", "eyeLookUpRight"],
    ],
  },
] as const;
const EXPRESSIONS = {
  listening: {
    headRoll: 9 * DEGREE,
    browInnerUp: 0.45,
    browOuterUpLeft: 0.35,
    browOuterUpRight: 0.35,
    cheekSquintLeft: 0.2,
    cheekSquintRight: 0.2,
    mouthSmileLeft: 0.35,
    mouthSmileRight: 0.35,
  },
  thinking: {
    headRoll: -5 * DEGREE,
    browDownLeft: 0.75,
    browDownRight: 0.2,
    browOuterUpRight: 0.45,
    eyeSquintLeft: 0.3,
    mouthLeft: 0.35,
    mouthFrownLeft: 0.25,
    mouthFrownRight: 0.25,
    mouthPressLeft: 0.3,
    mouthPressRight: 0.3,
  },
};
const NOD = { radians: 6 * DEGREE, seconds: 0.7, firstWait: 1, shortestWait: 2, longestWait: 4.5 };
const GLANCE = { shortest: 1.5, longest: 3.5 };

const between = (lowest: number, highest: number) => lowest + Math.random() * (highest - lowest);
const clamp = (value: number, lowest: number, highest: number) => Math.min(Math.max(value, lowest), highest);

/** Adds a voice agent's state and gaze direction to a face, on top of the engine's own small glances. */
export class Attention {
  state: State = "idle";
  /** Called for each drawn frame, since the target may move. */
  direction: (() => Direction) | undefined;
  private readonly angles = { yaw: { eyes: 0, leading: 0, head: 0 }, pitch: { eyes: 0, leading: 0, head: 0 } };
  private readonly shares = { listening: 0, thinking: 0 };
  private glance = { ...LOOKS.camera, until: 0 };
  private nodAt = 0;
  private lastState: State = "idle";
  private lastSeconds: number | undefined;

  /** The state is hidden while the face speaks. `nods` is the strength of the nod gesture. */
  apply({ names, values }: Pose, seconds: number, isSpeaking: boolean, nods: number): Record<string, number> {
    const weights = Object.fromEntries(names.map((name, index) => [name, values[index] ?? 0]));
    const elapsed = Math.abs(seconds - (this.lastSeconds ?? seconds));
    this.lastSeconds = seconds;
    const ease = (from: number, to: number, lag: number) => to + (from - to) * Math.exp(-elapsed / lag);
    const add = (name: string, amount: number) => {
      const sum = (weights[name] ?? 0) + amount;
      weights[name] = name.startsWith("head") ? sum : clamp(sum, 0, 1);
    };

    const state = isSpeaking ? "idle" : this.state;
    for (const shown of ["listening", "thinking"] as const) {
      this.shares[shown] = ease(this.shares[shown], Number(state === shown), SECONDS.expression);
      for (const [name, weight] of Object.entries(EXPRESSIONS[shown])) add(name, weight * this.shares[shown]);
    }

    const aside = state === "thinking" ? this.glanceAt(seconds) : LOOKS.camera;
    const target = this.direction?.() ?? LOOKS.camera;
    // The first nod comes early, since many turns last only a few seconds.
    if (state === "listening" && this.lastState !== state) this.nodAt = seconds + NOD.firstWait;
    this.lastState = state;
    const nod = nods * this.shares.listening * this.nod(seconds);
    for (const { axis, head, headReach, eyeReach, eyes } of AXES) {
      const now = this.angles[axis];
      const reach = headReach + 0.7 * eyeReach;
      const turn = clamp(HEAD_SHARE * target[axis] + THINKING_HEAD_SHARE * aside[axis], -headReach, headReach);
      now.eyes = ease(now.eyes, clamp(target[axis] + aside[axis], -reach, reach), SECONDS.eyes);
      now.leading = ease(now.leading, turn, SECONDS.head);
      now.head = ease(now.head, now.leading, SECONDS.head);
      const headAngle = now.head + (axis === "pitch" ? nod : 0);
      add(head, headAngle);
      for (const [toward, away] of eyes) {
        const turned = (weights[toward] ?? 0) - (weights[away] ?? 0) + (now.eyes - headAngle) / eyeReach;
        weights[toward] = clamp(turned, 0, 1);
        weights[away] = clamp(-turned, 0, 1);
      }
    }
    return weights;
  }

  /** Up and to one side, and somewhere else every few seconds. */
  private glanceAt(seconds: number): Direction {
    if (seconds < this.glance.until) return this.glance;
    const side = Math.random() < 0.5 ? -1 : 1;
    const until = seconds + between(GLANCE.shortest, GLANCE.longest);
    this.glance = { ...degrees(side * between(22, 30), -between(16, 22)), until };
    return this.glance;
  }

  private nod(seconds: number): number {
    if (seconds > this.nodAt + NOD.seconds) this.nodAt = seconds + between(NOD.shortestWait, NOD.longestWait);
    return seconds < this.nodAt ? 0 : NOD.radians * Math.sin((Math.PI * (seconds - this.nodAt)) / NOD.seconds) ** 2;
  }
}
