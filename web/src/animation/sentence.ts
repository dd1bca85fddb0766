import type { Sound } from "./performance";
import { Track } from "./track";

/** The track of one sentence. Frames beyond its ends come from the sentences beside it, so the timeline is unbroken. */
export class Sentence extends Track {
  private previous: Sentence | undefined;
  private next: Sentence | undefined;

  follow(previous: Sentence | undefined): void {
    this.previous = previous;
    if (previous) previous.next = this;
  }

  override soundAt(frame: number): Sound | undefined {
    if (frame < 0) return this.previous?.soundAt(frame + this.previous.frames);
    return frame < this.frames ? super.soundAt(frame) : this.next?.soundAt(frame - this.frames);
  }

  private get frames(): number {
    return Math.round(this.duration * this.fps);
  }
}
