import type { Moment } from "../moment";
import type { Camera } from "../show";

// Times are milliseconds on the page's clock.
const KEPT_MOMENTS = 200;
// After a delayed sound, the picture catches up at twice the pace.
const CATCH_UP_STEP = 5;
const LONGEST_CATCH_UP = 300;
// The two clocks may drift apart by a thousandth.
const CLOCK_LEAK = 0.01;
const STALE = 400;
// If moments come late for this long, it is a clock that has jumped, as after sleep, and not a backlog.
const LONGEST_BACKLOG = 500;
const FRESH = 50;
const EASE_TO_REST = 150;

/** The last moments, and which of them belongs in a picture. */
export class Playout {
  private moments: { moment: Moment; due: number }[] = [];
  /** The page's clock minus the server's, estimated from the message with the least delay. */
  private offset = Infinity;
  private lateSince: number | undefined;

  get newest(): Moment | undefined {
    return this.moments.at(-1)?.moment;
  }

  /** Whether a moment has waited in a backlog, and should be dropped. It keeps state, so call it for each. */
  isStale(moment: Moment, now: number): boolean {
    const age = now - this.offset - 1000 * moment.time;
    this.lateSince = age > (this.lateSince === undefined ? STALE : FRESH) ? (this.lateSince ?? now) : undefined;
    if (now - (this.lateSince ?? now) > LONGEST_BACKLOG) {
      this.restart();
      this.lateSince = undefined;
    }
    return this.lateSince !== undefined;
  }

  /** `due` is when its sound is heard, or now if it has none. */
  add(moment: Moment, now: number, due: number): void {
    const last = this.moments.at(-1);
    this.offset = Math.min(this.offset + CLOCK_LEAK, now - 1000 * moment.time);
    const behindLast = last && last.due > now ? Math.min(last.due + CATCH_UP_STEP, due + LONGEST_CATCH_UP) : due;
    this.moments.push({ moment, due: Math.max(due, behindLast) });
    if (this.moments.length > KEPT_MOMENTS) this.moments.shift();
  }

  /** A restarted server has a new clock. The last moment is held until the next one arrives. */
  restart(): void {
    this.moments = this.moments.slice(-1).map(({ moment, due }) => ({ moment: { ...moment, time: -Infinity }, due }));
    this.offset = Infinity;
  }

  /** Seconds on the server's clock, or NaN before it is known. */
  serverTime(now: number): number {
    return Number.isFinite(this.offset) ? (now - this.offset) / 1000 : Number.NaN;
  }

  /** When the moments stop, the face comes to rest, so that it never hangs with its mouth open. */
  momentAt(shownAt: number): Moment | undefined {
    const found = this.moments.findLast(({ due }) => due <= shownAt) ?? this.moments[0];
    if (!found || found !== this.moments.at(-1) || shownAt - found.due < STALE) return found?.moment;
    const { moment } = found;
    const left = Math.max(0, 1 - (shownAt - found.due - STALE) / EASE_TO_REST);
    const values = moment.values.map((value, at) => left * value + (moment.names[at] === "viseme_sil" ? 1 - left : 0));
    return { ...moment, values };
  }

  /** Interpolates between two moments, since a pan judders if it moves by one step in one frame and two in the next. */
  cameraAt(takenAt: number): Camera | undefined {
    const time = this.serverTime(takenAt);
    const index = this.moments.findLastIndex(({ moment }) => moment.time <= time);
    const [before, after] = [this.moments[index]?.moment, this.moments[index + 1]?.moment];
    if (!before || !after || before.time === -Infinity) return (after ?? before)?.camera;
    const share = (time - before.time) / (after.time - before.time);
    const camera = { ...before.camera };
    for (const key of Object.keys(camera) as (keyof Camera)[]) {
      const step = after.camera[key] - camera[key];
      // From 179 to -179 degrees is a small step.
      camera[key] += share * (step - 360 * Math.round(step / 360));
    }
    return camera;
  }
}
