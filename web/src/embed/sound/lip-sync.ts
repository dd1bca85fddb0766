import type { LiveFeed } from "../../animation/live-feed";
import type { Moment, Strengths, Style } from "../../animation/performance";
import { audibleTime } from "../../audio/clock";
import type { Engine } from "../backend";

/** Time for a sound to reach the engine and for its frames to return. */
export const ROUND_TRIP_SECONDS = 0.08;
export const TICK_MILLISECONDS = 20;
const PIECE_SECONDS = 0.1;
// Sound is sent at most this far ahead, so that an interruption wastes little of the engine's time.
const AHEAD_SECONDS = 2;
const LATE_SECONDS = 0.25;
// A head that has been silent this long gives up its place among a server's voices.
const QUIET_SECONDS = 10;

/** How a sound is acted. `gestures` is a function, because they can be checked only once the engine is ready. */
export interface Delivery {
  readonly style: Style | null;
  readonly articulation: number;
  gestures(): Strengths;
}

export interface SpokenMoment extends Moment {
  viseme: string;
}

interface Piece {
  /** The settings when the sound was pushed. A later change does not affect queued sound. */
  delivery: Delivery;
  pcm: Int16Array<ArrayBuffer>;
  /** On the audio context's clock. */
  heardAt: number;
  /** Seconds from the start of the engine's voice, once the piece has been sent. */
  sentAt?: number | undefined;
}

/** Sends sound to the engine ahead of its time, and finds the frame for what is leaving the speakers. */
export class LipSync {
  private pieces: Piece[] = [];
  private feed: LiveFeed | undefined;
  private sentDelivery: Delivery | undefined;
  private sentSeconds = 0;
  private endsAt = 0;
  private timer: number | undefined;

  constructor(
    private readonly engine: Engine,
    readonly context: AudioContext,
    readonly delay: number,
    private readonly delivery: () => Delivery,
  ) {}

  /** `isTail` marks the silence after an answer, which keeps that answer's settings. */
  add(pcm: Int16Array<ArrayBuffer>, heardAt: number, { isTail = false } = {}): void {
    const delivery = (isTail && this.pieces.at(-1)?.delivery) || this.delivery();
    const { sampleRate } = this.context;
    if (this.timer === undefined) {
      this.engine.startVoice({ sample_rate: sampleRate, delay: this.delay, gestures: {} });
      this.timer = setInterval(() => this.send(), TICK_MILLISECONDS);
    }
    const size = Math.round(PIECE_SECONDS * sampleRate);
    // New sound replaces any tail of silence that was queued for the same time.
    while ((this.pieces.at(-1)?.heardAt ?? -Infinity) >= heardAt) this.pieces.pop();
    for (let first = 0; first < pcm.length; first += size) {
      this.pieces.push({ delivery, pcm: pcm.subarray(first, first + size), heardAt: heardAt + first / sampleRate });
    }
    this.endsAt = heardAt + pcm.length / sampleRate;
    this.send();
  }

  moment(): SpokenMoment | undefined {
    const now = audibleTime(this.context);
    const next = this.pieces.findIndex(({ heardAt }) => heardAt > now);
    const piece = this.pieces.at(next === 0 ? 0 : Math.max(-1, next - 1));
    const { feed } = this;
    if (!piece || !feed || this.context.state !== "running" || now > this.endOf(piece) + LATE_SECONDS) return;
    const played = Math.max(0, Math.min(now, this.endOf(piece)) - piece.heardAt);
    // A frame that has not come yet is best replaced by the newest one.
    const pose = feed.soundAt(Math.round(((piece.sentAt ?? Infinity) + played) * feed.fps)) ?? feed.fresh;
    return pose && { take: feed, pose, viseme: pose.viseme };
  }

  clear(): void {
    if (this.timer !== undefined) this.engine.stopVoice();
    clearInterval(this.timer);
    this.timer = this.feed = undefined;
    this.pieces = [];
  }

  private send(): void {
    const now = audibleTime(this.context);
    while (this.pieces[0] && now > this.endOf(this.pieces[0]) + LATE_SECONDS) this.pieces.shift();
    if (now > this.endsAt + QUIET_SECONDS) this.clear();
    else if (this.engine.isListening) this.sendUntil(this.context.currentTime + AHEAD_SECONDS);
  }

  private sendUntil(horizon: number): void {
    if (this.feed !== this.engine.feed) {
      // After a lost connection the voice starts again, from what is being heard.
      this.feed = this.engine.feed;
      this.sentSeconds = 0;
      this.sentDelivery = undefined;
      for (const piece of this.pieces) piece.sentAt = undefined;
    }
    for (const piece of this.pieces) {
      if (piece.sentAt !== undefined) continue;
      if (piece.heardAt > horizon) return;
      if (piece.delivery !== this.sentDelivery) {
        this.sentDelivery = piece.delivery;
        this.engine.setStyle(piece.delivery.style);
        this.engine.setArticulation(piece.delivery.articulation);
        this.engine.setGestures(piece.delivery.gestures());
      }
      if (!this.engine.sendAudio(piece.pcm)) return;
      piece.sentAt = this.sentSeconds;
      this.sentSeconds += piece.pcm.length / this.context.sampleRate;
    }
  }

  private endOf({ heardAt, pcm }: Piece): number {
    return heardAt + pcm.length / this.context.sampleRate;
  }
}
