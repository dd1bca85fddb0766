const REACH = 6;
const PHASES = 128;
const FULL_SCALE = 32_768;

const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
// A polyphase Lanczos filter, with a row of taps for each fractional position between two samples.
const TAPS = Float32Array.from({ length: (PHASES + 1) * 2 * REACH }, (_, index) => {
  const distance = (index % (2 * REACH)) - REACH + 1 - Math.floor(index / (2 * REACH)) / PHASES;
  return (sinc(distance) * sinc(distance / REACH)) / FULL_SCALE;
});

/** Changes a stream's rate by a ratio that may itself change. Web Audio would click at the edge of every piece. */
export class Resampler {
  private kept = new Int16Array(2 * REACH);
  private position = 0;

  /** `step` is the number of samples that go in for each that comes out. */
  push(piece: Int16Array, step: number): Float32Array<ArrayBuffer> {
    const samples = new Int16Array(this.kept.length + piece.length);
    samples.set(this.kept);
    samples.set(piece, this.kept.length);
    const output = new Float32Array(Math.max(0, Math.ceil((piece.length - this.position) / step)));
    for (let index = 0; index < output.length; index++, this.position += step) {
      const first = Math.floor(this.position);
      const row = 2 * REACH * Math.round((this.position - first) * PHASES);
      let sum = 0;
      for (let tap = 0; tap < 2 * REACH; tap++) sum += (samples[first + tap] ?? 0) * (TAPS[row + tap] ?? 0);
      output[index] = sum;
    }
    this.position = Math.max(0, this.position - piece.length);
    this.kept = samples.slice(piece.length);
    return output;
  }
}
