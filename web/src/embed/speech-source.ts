import { declareEmbeddedPlayback } from "../audio/session";
import type { Engine } from "./backend";
import { type Delivery, LipSync, type SpokenMoment } from "./lip-sync";
import { PcmPlayer } from "./pcm-player";
import { Tap, tapContext } from "./tap";

// A longer delay gives better lips. It is not seen where the sound is held back to match.
const DEFAULT_DELAY = { held: 0.08, live: 0.04 };

export const SAMPLE_RATE = { lowest: 8_000, highest: 96_000, default: 24_000 };

export interface VoiceSettings {
  readonly sampleRate: number;
  /** Seconds, if the page chose. */
  readonly delay: number | undefined;
}

/** The sound that one head speaks, which comes from one source at a time. */
export class SpeechSource {
  player: PcmPlayer | undefined;
  private tap: Tap | undefined;
  private readonly closed = new AbortController();

  constructor(
    readonly engine: Engine,
    private readonly settings: () => VoiceSettings,
    private readonly delivery: () => Delivery,
  ) {
    // Browsers hold sound back until the visitor has done something.
    for (const type of ["click", "keydown"]) {
      addEventListener(type, () => this.lips?.context.resume(), { capture: true, signal: this.closed.signal });
    }
  }

  moment(): SpokenMoment | undefined {
    return this.lips?.moment();
  }

  openPlayer(): PcmPlayer {
    const { sampleRate, delay = DEFAULT_DELAY.held } = this.settings();
    if (this.player?.lips.context.sampleRate !== sampleRate || this.player.lips.delay !== delay) {
      this.stop();
      this.player = new PcmPlayer(this.newLips(new AudioContext({ sampleRate }), delay));
    }
    if (this.player.lips.context.state !== "running") this.player.lips.context.resume();
    return this.player;
  }

  async listen(given: MediaStream | HTMLMediaElement, play: boolean): Promise<void> {
    const hasStream = given instanceof HTMLMediaElement && given.srcObject instanceof MediaStream;
    const source = hasStream ? (given.srcObject as MediaStream) : given;
    if (!(source instanceof MediaStream || source instanceof HTMLMediaElement)) {
      throw new TypeError("listen() takes a MediaStream, or an audio or video element.");
    }
    const isHeld = source instanceof HTMLMediaElement || (play && !hasStream);
    const { delay = isHeld ? DEFAULT_DELAY.held : DEFAULT_DELAY.live } = this.settings();
    this.stop();
    this.tap = new Tap(this.newLips(tapContext(), delay));
    tapContext().resume();
    await this.tap.open(source, isHeld);
  }

  stop(): void {
    this.tap?.close();
    this.player?.interrupt();
    this.player?.lips.context.close();
    this.tap = this.player = undefined;
  }

  close(): void {
    this.stop();
    this.closed.abort();
    this.engine.close();
  }

  private get lips(): LipSync | undefined {
    return (this.player ?? this.tap)?.lips;
  }

  private newLips(context: AudioContext, delay: number): LipSync {
    declareEmbeddedPlayback();
    return new LipSync(this.engine, context, delay, this.delivery);
  }
}
