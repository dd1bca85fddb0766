import { audibleTime } from "../../audio/clock";
import { withoutDrift } from "./drift";
import { type LipSync, ROUND_TRIP_SECONDS, TICK_MILLISECONDS } from "./lip-sync";
import { FULL_SCALE, type Pcm, PcmDecoder } from "./pcm";

const MAX_QUEUED_SECONDS = 30 * 60;
// Sound is scheduled this far ahead, which is longer than a hidden tab's timers may sleep.
const SCHEDULED_SECONDS = 3;
// A chunk that is due sooner than this would miss the audio thread's next turn.
const SOONEST_SECONDS = 0.01;
// The engine gives the last frames, and shuts the mouth, only once it has heard what follows.
const TAIL_SECONDS = 0.3;
// An interrupted sound is faded out, since a sudden cut would click.
const FADE_SECONDS = 0.02;

/** Plays chunks end to end however fast they come, just late enough for the lips to keep in step. */
export class PcmPlayer {
  private readonly context: AudioContext;
  private readonly decoder = new PcmDecoder();
  private volume: GainNode | undefined;
  private queued: { pcm: Int16Array; at: number }[] = [];
  private readonly playing = new Set<AudioBufferSourceNode>();
  private waiting: { until: number; resolve: (wasHeard: boolean) => void }[] = [];
  // Counted in samples, so that no chunk starts between two.
  private endSample = 0;
  private answerSamples = 0;
  private isAnswerOver = true;
  private hasTail = true;
  private pushedAt = 0;
  private timer: number | undefined;

  /** The context must run at the chunks' rate: resampled one by one, they would click. */
  constructor(readonly lips: LipSync) {
    this.context = lips.context;
  }

  get isSpeaking(): boolean {
    return this.secondsLeft > 0;
  }

  push(chunk: Pcm): void {
    const given = this.decoder.decode(chunk);
    const { currentTime, sampleRate } = this.context;
    if (given.length === 0) return;
    if (this.secondsLeft + given.length / sampleRate > MAX_QUEUED_SECONDS) {
      throw new RangeError(`More than ${MAX_QUEUED_SECONDS / 60} minutes of sound are waiting. Push the rest later.`);
    }
    const wantedAt = currentTime + this.lips.delay + ROUND_TRIP_SECONDS;
    if (this.endsAt < currentTime + SOONEST_SECONDS) this.endSample = Math.ceil(wantedAt * sampleRate);
    if (this.isAnswerOver) this.answerSamples = 0;
    const pcm = withoutDrift(given, sampleRate, this.answerSamples / sampleRate, this.endsAt - wantedAt);
    this.queued.push({ pcm, at: this.endsAt });
    this.lips.add(pcm, this.endsAt);
    this.endSample += pcm.length;
    this.answerSamples += given.length;
    this.isAnswerOver = this.hasTail = false;
    this.pushedAt = currentTime;
    this.timer ??= setInterval(() => this.tick(), TICK_MILLISECONDS);
    this.schedule();
  }

  end(): Promise<boolean> {
    this.isAnswerOver = true;
    this.decoder.reset();
    this.addTail();
    if (!this.isSpeaking) return Promise.resolve(true);
    return new Promise((resolve) => this.waiting.push({ until: this.endsAt, resolve }));
  }

  /** Returns the seconds of the latest answer that were heard. */
  interrupt(): number {
    const heard = Math.max(0, this.answerSamples / this.context.sampleRate - this.secondsLeft);
    const { currentTime } = this.context;
    this.volume?.gain.setTargetAtTime(0, currentTime, FADE_SECONDS / 4);
    for (const source of this.playing) source.stop(currentTime + FADE_SECONDS);
    for (const { resolve } of this.waiting.splice(0)) resolve(false);
    this.playing.clear();
    this.volume = undefined;
    this.queued = [];
    this.endSample = this.answerSamples = 0;
    this.isAnswerOver = this.hasTail = true;
    this.decoder.reset();
    this.lips.clear();
    return heard;
  }

  private get endsAt(): number {
    return this.endSample / this.context.sampleRate;
  }

  private get secondsLeft(): number {
    return this.endSample && Math.max(0, this.endsAt - audibleTime(this.context));
  }

  private tick(): void {
    const { currentTime } = this.context;
    this.schedule();
    // Not every sender calls `end`, so the tail is also added when the queue is about to run out.
    const isRunningOut = this.endsAt - currentTime < this.lips.delay + ROUND_TRIP_SECONDS / 2;
    if (isRunningOut && currentTime - this.pushedAt > ROUND_TRIP_SECONDS / 2) this.addTail();
    const now = audibleTime(this.context);
    while (this.waiting[0] && this.waiting[0].until <= now) this.waiting.shift()?.resolve(true);
    if (this.isSpeaking || this.waiting.length > 0) return;
    clearInterval(this.timer);
    this.timer = undefined;
  }

  private addTail(): void {
    const length = Math.round((this.lips.delay + TAIL_SECONDS) * this.context.sampleRate);
    if (!this.hasTail) this.lips.add(new Int16Array(length), this.endsAt, { isTail: true });
    this.hasTail = true;
  }

  private schedule(): void {
    const { context } = this;
    const later = this.queued.findIndex(({ at }) => at > context.currentTime + SCHEDULED_SECONDS);
    for (const { pcm, at } of this.queued.splice(0, later < 0 ? Infinity : later)) {
      const buffer = new AudioBuffer({ length: pcm.length, sampleRate: context.sampleRate });
      buffer.getChannelData(0).set(Float32Array.from(pcm, (sample) => sample / FULL_SCALE));
      const source = new AudioBufferSourceNode(context, { buffer });
      this.volume ??= new GainNode(context);
      source.connect(this.volume).connect(context.destination);
      source.onended = () => this.playing.delete(source);
      source.start(at, Math.max(0, context.currentTime - at));
      this.playing.add(source);
    }
  }
}
