import { captureNode } from "../audio/capture";
import type { Chunk } from "../audio/capture.worklet";
import { type LipSync, ROUND_TRIP_SECONDS } from "./lip-sync";

// A paused element or a muted track gives exact zeros, which are not worth a voice on the server for long.
const MAX_EMPTY_CHUNKS = 100;

// An element can be given to one audio context in its life, and then sounds only through it.
const elementNodes = new WeakMap<HTMLMediaElement, MediaElementAudioSourceNode>();
let context: AudioContext | undefined;

export function tapContext(): AudioContext {
  context ??= new AudioContext();
  return context;
}

/** Follows a stream or a media element. What it also plays, it holds back until the lips are ready. */
export class Tap {
  private readonly closed = new AbortController();
  private emptyChunks = MAX_EMPTY_CHUNKS;

  constructor(readonly lips: LipSync) {}

  async open(source: MediaStream | HTMLMediaElement, play: boolean): Promise<void> {
    const { context, delay } = this.lips;
    if (!context.audioWorklet) throw new Error("Browsers let only a page on https or localhost follow a sound.");
    const isElement = source instanceof HTMLMediaElement;
    const hold = play || isElement ? delay + ROUND_TRIP_SECONDS : 0;
    const capture = await captureNode(context, (chunk) => this.hear(chunk, hold));
    this.onClose(() => {
      capture.port.postMessage("close");
      capture.port.onmessage = null;
      capture.disconnect();
    });
    if (this.closed.signal.aborted) return;
    const input = isElement ? this.borrowElement(source) : this.openStream(source);
    input.connect(capture);
    this.onClose(() => input.disconnect(capture));
    if (hold === 0) return;
    const held = new DelayNode(context, { delayTime: hold });
    input.connect(held).connect(context.destination);
    this.onClose(() => input.disconnect(held));
  }

  close(): void {
    this.closed.abort();
    this.lips.clear();
  }

  private hear({ pcm, peak, time }: Chunk, hold: number): void {
    this.emptyChunks = peak > 0 ? 0 : this.emptyChunks + 1;
    if (this.emptyChunks < MAX_EMPTY_CHUNKS) this.lips.add(pcm, time + hold);
  }

  private borrowElement(element: HTMLMediaElement): AudioNode {
    const { context } = this.lips;
    let node = elementNodes.get(element);
    if (!node) {
      node = context.createMediaElementSource(element);
      elementNodes.set(element, node);
      element.addEventListener("play", () => context.resume());
    }
    // Connecting twice changes nothing, and makes sure that there is a connection to undo.
    node.connect(context.destination);
    node.disconnect(context.destination);
    this.onClose(() => node.connect(context.destination));
    return node;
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
