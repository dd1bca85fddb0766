/** Samples as floats or integers, or the bytes of 16-bit little-endian ones, raw or in base64. */
export type Pcm = Float32Array | Int16Array | ArrayBuffer | Uint8Array | string;

export const FULL_SCALE = 32_768;

export class PcmDecoder {
  // The chunks of an HTTP body may end in the middle of a sample.
  private halfSample: number[] = [];

  /** Returns a copy, so the caller may reuse its buffer. */
  decode(chunk: Pcm): Int16Array<ArrayBuffer> {
    if (chunk instanceof Int16Array) return chunk.slice();
    if (chunk instanceof Float32Array) {
      return Int16Array.from(chunk, (sample) => Math.round(Math.max(-1, Math.min(1, sample)) * (FULL_SCALE - 1)));
    }
    const given = toBytes(chunk);
    const bytes = new Uint8Array(this.halfSample.length + given.length);
    bytes.set(this.halfSample);
    bytes.set(given, this.halfSample.length);
    const length = bytes.length >> 1;
    this.halfSample = [...bytes.subarray(2 * length)];
    return new Int16Array(bytes.buffer, 0, length);
  }

  reset(): void {
    this.halfSample = [];
  }
}

function toBytes(chunk: ArrayBuffer | Uint8Array | string): Uint8Array {
  if (typeof chunk === "string") return Uint8Array.from(atob(chunk), (letter) => letter.charCodeAt(0));
  if (chunk instanceof ArrayBuffer) return new Uint8Array(chunk);
  if (chunk instanceof Uint8Array) return chunk;
  throw new TypeError("push() takes an Int16Array, a Float32Array, or 16-bit PCM as bytes or base64.");
}
