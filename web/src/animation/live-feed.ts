import type { Pose, Sound, Sounds, Style } from "./performance";
import { PitchMean } from "./pitch-mean";

export interface LiveFrame extends Sound, Pose {
  number: number;
}

// Past this much unanswered audio, dropping some is better than a face that trails further and further.
export const MAX_BACKLOG_SECONDS = 0.5;
const HISTORY_SECONDS = 20;
// Frames come a hundred times a second, so a gap this long means that they have stopped.
const STALE_MILLISECONDS = 500;

/** The frames of a live voice: the newest one for the face, and the last seconds for a plot. */
export class LiveFeed implements Sounds {
  readonly pitchMean = new PitchMean();
  /** The style changes slowly, so the server sends it separately. It applies to the frames that follow. */
  style: Style = {};
  private readonly history: LiveFrame[] = [];
  private readonly capacity: number;
  private newest: LiveFrame | undefined;
  private receivedAt = 0;

  constructor(readonly fps: number) {
    this.capacity = HISTORY_SECONDS * fps;
  }

  get position(): number {
    return this.newest?.number ?? 0;
  }

  /** The newest frame, with no buffer or smoothing, since either would add to the delay. */
  get fresh(): LiveFrame | undefined {
    return performance.now() - this.receivedAt < STALE_MILLISECONDS ? this.newest : undefined;
  }

  add(frame: LiveFrame): void {
    frame.style = this.style;
    this.history[frame.number % this.capacity] = frame;
    this.pitchMean.add(frame.pitch);
    this.newest = frame;
    this.receivedAt = performance.now();
  }

  soundAt(frame: number): LiveFrame | undefined {
    const kept = this.history[frame % this.capacity];
    return kept?.number === frame ? kept : undefined;
  }
}
