import type { Chunk } from "../audio/capture.worklet";

// In chunks of 10 ms.
const [WANTED, LEAST, CLOSING_PAUSE, LONGEST] = [1200, 400, 70, 4000];
const [QUIETEST_VOICE, ABOVE_NOISE] = [0.004, 4];

/** Collects one style's recording, and knows when it has enough speech. */
export class Take {
  readonly chunks: Int16Array<ArrayBuffer>[] = [];
  private sounding = 0;
  private pause = 0;
  private noise = QUIETEST_VOICE;

  add({ pcm, peak }: Chunk): void {
    // The noise floor falls at once and rises slowly, so that it follows the room and not the voice.
    this.noise = Math.max(Math.min(peak, this.noise * 1.002), QUIETEST_VOICE / ABOVE_NOISE);
    const isSounding = peak > ABOVE_NOISE * this.noise;
    if (isSounding) this.sounding++;
    this.pause = isSounding ? 0 : this.pause + 1;
    // Waiting for the actor to begin uses up none of the take.
    if (this.sounding > 0 && this.pause <= CLOSING_PAUSE) this.chunks.push(pcm.slice());
  }

  get progress(): number {
    return Math.min(this.sounding / WANTED, 1);
  }

  get isUsable(): boolean {
    return this.sounding >= LEAST;
  }

  get isComplete(): boolean {
    return (this.progress === 1 && this.pause >= CLOSING_PAUSE) || this.chunks.length >= LONGEST;
  }
}
