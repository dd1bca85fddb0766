import { audibleTime } from "../../audio/clock";
import { declarePlayback } from "../../audio/session";
import type { Moment } from "../moment";
import { Resampler } from "./resampler";

// The jitter buffer, in seconds. It grows each time that a piece comes too late, and shrinks again over minutes.
const RESERVE = { least: 0.04, most: 0.2, growth: 0.02, decay: 1e-5 };
// With `quiet` seconds too many in the buffer, quiet pieces are dropped. With `any`, all are until the excess is gone.
const EXCESS = { quiet: 0.05, any: 0.3 };
const QUIET = 600;
// The playback rate is adjusted to follow a fast or slow sound card, by too little to hear.
const PACE = { gain: 0.1, most: 0.004, smoothing: 0.02 };
const LONGEST_GAP = 0.2;

/** Where a page's voices go: its speakers, and a recorder. */
export class SoundOutput {
  readonly context = new AudioContext({ latencyHint: "interactive" });
  readonly recorded = new GainNode(this.context);
  private tap: MediaStreamAudioDestinationNode | undefined;

  constructor() {
    declarePlayback();
    for (const type of ["pointerdown", "keydown"]) addEventListener(type, () => this.context.resume());
  }

  /** Browsers keep a page silent until it has been clicked. */
  get isBlocked(): boolean {
    return this.context.state !== "running";
  }

  get track(): MediaStreamTrack {
    if (!this.tap) {
      this.tap = new MediaStreamAudioDestinationNode(this.context);
      // A recorder waits for sound, so there has to be some even when it is silence.
      const silence = new ConstantSourceNode(this.context, { offset: 0 });
      silence.connect(this.tap);
      silence.start();
      this.recorded.connect(this.tap);
    }
    return this.tap.stream.getAudioTracks()[0] as MediaStreamTrack;
  }
}

/** Plays the sound of one character's moments without a seam, and tells when each piece is heard. */
export class MomentPlayer {
  private readonly context: AudioContext;
  private readonly trim: DelayNode;
  private readonly speakers: GainNode;
  private readonly resampler = new Resampler();
  private offset = 0;
  private endSample = Number.NEGATIVE_INFINITY;
  private reserve = RESERVE.least;
  private excess = 0;
  private isSkipping = false;

  constructor(private readonly output = new SoundOutput()) {
    this.context = output.context;
    [this.trim, this.speakers] = [new DelayNode(this.context), new GainNode(this.context)];
    this.trim.connect(this.speakers).connect(this.context.destination);
    this.trim.connect(output.recorded);
  }

  /** Seconds by which the sound trails the lips, to make up for a screen or mixer that is slow. */
  setOffset(seconds: number): void {
    this.offset = seconds;
    this.trim.delayTime.value = Math.max(0, seconds);
  }

  /** Returns when the moment's face should be seen, on the page's clock. A recorder always gets the sound. */
  play({ sound, sampleRate }: Moment, isAloud: boolean): number | undefined {
    const { context } = this;
    if (this.output.isBlocked) return undefined;
    if (this.speakers.gain.value !== Number(isAloud)) this.speakers.gain.value = Number(isAloud);
    const buffered = this.endSample / context.sampleRate - context.currentTime;
    if (buffered < context.baseLatency) {
      if (buffered > -LONGEST_GAP) this.reserve = Math.min(this.reserve + RESERVE.growth, RESERVE.most);
      this.endSample = Math.ceil((context.currentTime + context.baseLatency + this.reserve) * context.sampleRate);
      this.excess = 0;
      this.isSkipping = false;
    } else {
      const excess = buffered - context.baseLatency - this.reserve;
      this.isSkipping = excess > (this.isSkipping ? 0 : EXCESS.any);
      const isSpare = this.isSkipping || (excess > EXCESS.quiet && sound.every((it) => Math.abs(it) < QUIET));
      if (isSpare) return this.endHeardAt(isAloud);
      this.excess += PACE.smoothing * (excess - this.excess);
      this.reserve = Math.max(RESERVE.least, this.reserve - RESERVE.decay);
    }
    const pace = 1 + Math.max(-PACE.most, Math.min(PACE.most, PACE.gain * this.excess));
    this.schedule(this.resampler.push(sound, (pace * sampleRate) / context.sampleRate));
    return this.endHeardAt(isAloud);
  }

  private schedule(samples: Float32Array<ArrayBuffer>): void {
    const { context } = this;
    if (samples.length === 0) return;
    const buffer = context.createBuffer(1, samples.length, context.sampleRate);
    buffer.copyToChannel(samples, 0);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(this.trim);
    source.start(this.endSample / context.sampleRate);
    this.endSample += samples.length;
  }

  private endHeardAt(isAloud: boolean): number {
    const { context } = this;
    const zero = performance.now() - 1000 * (isAloud ? audibleTime(context) : context.currentTime);
    return zero + 1000 * (this.endSample / context.sampleRate + Math.max(0, -this.offset));
  }
}
