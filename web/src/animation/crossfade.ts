import type { Moment, Pose } from "./performance";

const FADE_SECONDS = 0.25;

/** Fades between poses when their source (`take`) changes, and otherwise passes them through unchanged. */
export class Crossfade implements Pose {
  readonly values: Float32Array;
  private readonly from: Float32Array;
  private readonly slots: Map<string, number>;
  private take: unknown;
  private cutAt = -Infinity;

  constructor(readonly names: readonly string[]) {
    this.values = new Float32Array(names.length);
    this.from = new Float32Array(names.length);
    this.slots = new Map(names.map((name, slot) => [name, slot]));
  }

  get(name: string): number {
    return this.values[this.slots.get(name) ?? -1] ?? 0;
  }

  update({ take, pose }: Moment, seconds: number): void {
    if (take !== this.take) {
      this.take = take;
      this.cutAt = seconds;
      this.from.set(this.values);
    }
    const progress = Math.min(1, (seconds - this.cutAt) / FADE_SECONDS);
    const share = 1 - (1 - progress) ** 3;
    this.from.forEach((value, slot) => {
      this.values[slot] = value * (1 - share);
    });
    pose.names.forEach((name, index) => {
      const slot = this.slots.get(name);
      if (slot !== undefined) this.values[slot] = (this.values[slot] ?? 0) + (pose.values[index] ?? 0) * share;
    });
  }
}
