import { captureNode } from "../../audio/capture";
import type { Chunk } from "../../audio/capture.worklet";
import { DelayedSound, elementNode, type Sound } from "./delayed-sound";
import { type LipSync, ROUND_TRIP_SECONDS } from "./lip-sync";

// A paused element or a muted track gives exact zeros. After this many such chunks, they are no longer sent.
const MAX_EMPTY_CHUNKS = 100;
// Chunks pile up while a page is stalled, and each of those would start a voice and end it again.
const STALE_SECONDS = 1;

let context: AudioContext | undefined;

export function tapContext(): AudioContext {
  context ??= new AudioContext();
  return context;
}

/** Follows a stream or a media element. If it also plays the sound, it delays that sound to match the lips. */
export class Tap {
  private readonly closed = new AbortController();
  private delayed: DelayedSound | undefined;
  private emptyChunks = MAX_EMPTY_CHUNKS;

  constructor(readonly lips: LipSync) {}

  /** With no `sound` yet, this only loads the audio worklet. */
  async open(sound: Sound | undefined, play: boolean): Promise<void> {
    const { context, delay } = this.lips;
    if (!context.audioWorklet) throw new Error("Browsers let only a page on https or localhost follow a sound.");
    const capture = await captureNode(context, (chunk) => this.hear(chunk));
    this.onClose(() => {
      capture.port.postMessage("close");
      capture.port.onmessage = null;
      capture.disconnect();
    });
    if (!sound || this.closed.signal.aborted) return;
    const input = sound instanceof HTMLMediaElement ? elementNode(context, sound) : this.openStream(sound);
    input.connect(capture);
    // The visitor may have pressed play while the worklet was loading.
    context.resume();
    this.onClose(() => input.disconnect(capture));
    if (!play) return;
    this.delayed = DelayedSound.acquire(sound, input, delay + ROUND_TRIP_SECONDS);
    this.onClose(() => this.delayed?.release());
  }

  close(): void {
    this.closed.abort();
    this.lips.clear();
  }

  private hear({ pcm, peak, time }: Chunk): void {
    this.emptyChunks = peak > 0 ? 0 : this.emptyChunks + 1;
    const heardAt = time + (this.delayed?.seconds ?? 0);
    const isStale = this.lips.context.currentTime - heardAt > STALE_SECONDS;
    if (this.emptyChunks < MAX_EMPTY_CHUNKS && !isStale) this.lips.add(pcm, heardAt);
  }

  private openStream(stream: MediaStream): AudioNode {
    if (stream.getAudioTracks().length === 0) throw new Error("The stream has no audio track.");
    // Chrome gives silence for a WebRTC stream that no element is playing.
    const element = new Audio();
    element.muted = true;
    element.srcObject = stream;
    element.play().catch(() => {});
    this.onClose(() => {
      element.srcObject = null;
    });
    return this.lips.context.createMediaStreamSource(stream);
  }

  private onClose(undo: () => void): void {
    if (this.closed.signal.aborted) undo();
    else this.closed.signal.addEventListener("abort", undo);
  }
}
