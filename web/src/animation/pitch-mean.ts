// After this many voiced frames the speaker's range is known, and later frames move the mean only slowly.
const MEMORY_FRAMES = 1_000;

/** The running geometric mean of a voice's pitch. */
export class PitchMean {
  hertz = 150;
  private frames = 0;

  add(pitch: number): void {
    if (pitch <= 0) return;
    this.frames = Math.min(this.frames + 1, MEMORY_FRAMES);
    this.hertz *= (pitch / this.hertz) ** (1 / this.frames);
  }
}
