// Runs on the audio thread, and posts the microphone as 16-bit mono chunks.
import { Mixdown } from "./mixdown";

declare const sampleRate: number;
declare const currentTime: number;
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

export interface Chunk {
  pcm: Int16Array<ArrayBuffer>;
  /** The largest sample, from 0 to 1. */
  peak: number;
  /** The context's time of the first sample. */
  time: number;
}

// One chunk is one frame of the engine, so no frame waits for a chunk to fill.
const CHUNK_SAMPLES = Math.round(sampleRate / 100);
const FULL_SCALE = 32_767;

class Capture extends AudioWorkletProcessor {
  private readonly chunk: Chunk = { pcm: new Int16Array(CHUNK_SAMPLES), peak: 0, time: 0 };
  private readonly mixdown = new Mixdown(sampleRate);
  private filled = 0;
  private isOpen = true;

  constructor() {
    super();
    // A processor runs for as long as its context does, unless it ends itself.
    this.port.onmessage = () => {
      this.isOpen = false;
    };
  }

  process(inputs: Float32Array[][]): boolean {
    let index = 0;
    const [left, right] = inputs[0] ?? [];
    for (const sample of left && right ? this.mixdown.mix(left, right) : (left ?? [])) {
      if (this.filled === 0) this.chunk.time = currentTime + index / sampleRate;
      index++;
      const clipped = Math.max(-1, Math.min(1, sample));
      this.chunk.pcm[this.filled++] = Math.round(clipped * FULL_SCALE);
      this.chunk.peak = Math.max(this.chunk.peak, Math.abs(clipped));
      if (this.filled === CHUNK_SAMPLES) {
        this.port.postMessage(this.chunk);
        this.filled = 0;
        this.chunk.peak = 0;
      }
    }
    return this.isOpen;
  }
}

registerProcessor("capture", Capture);
