import type { Moment, Strengths } from "./performance";
import type { Track } from "./track";

const REST: Moment = { take: "rest", pose: { names: [], values: [] } };
const RETRY_SECONDS = 3;

/** Blinks and small motions for when nobody speaks: the engine's track for silence, in a loop. */
export class Idle {
  private track: Track | undefined;
  private requested: Strengths | undefined;
  private retryAt = 0;

  constructor(private readonly fetchTrack: (gestures: Strengths) => Promise<Track>) {}

  /** Fetches a new track when `gestures` is another object than before. */
  momentAt(seconds: number, gestures: Strengths): Moment {
    if (gestures !== this.requested && seconds >= this.retryAt) this.refresh(gestures, seconds);
    if (!this.track) return REST;
    const { duration } = this.track;
    return { take: `idle ${Math.floor(seconds / duration)}`, pose: this.track.poseAt(seconds % duration) };
  }

  private async refresh(gestures: Strengths, seconds: number): Promise<void> {
    this.retryAt = Infinity;
    try {
      this.track = await this.fetchTrack(gestures);
      this.requested = gestures;
      this.retryAt = 0;
    } catch {
      // The old track goes on playing, and the connection's own status tells of a lost server.
      this.retryAt = seconds + RETRY_SECONDS;
    }
  }
}
