import { declareEmbeddedPlayback } from "../../audio/session";
import type { Engine } from "../backend";
import type { Sound } from "./delayed-sound";
import { type Delivery, LipSync, type SpokenMoment } from "./lip-sync";
import { PcmPlayer } from "./pcm-player";
import { Tap, tapContext } from "./tap";

// A longer delay gives better lips. Nobody notices it when the sound is delayed to match, but it shows on live sound.
const DEFAULT_DELAY = { delayed: 0.08, live: 0.04 };

export const SAMPLE_RATE = { lowest: 8_000, highest: 96_000, default: 24_000 };

export type Source = MediaStream | MediaStreamTrack | HTMLMediaElement;

export interface VoiceSettings {
  readonly sampleRate: number;
  /** Seconds, if the page chose. */
  readonly delay: number | undefined;
}

/** The sound that one head speaks, which comes from one source at a time. */
export class SpeechSource {
  player: PcmPlayer | undefined;
  private tap: Tap | undefined;
  private following: AbortController | undefined;
  private readonly closed = new AbortController();

  constructor(
    readonly engine: Engine,
    private readonly settings: () => VoiceSettings,
    private readonly delivery: () => Delivery,
    private readonly report: (message: string) => void,
  ) {
    // Browsers hold sound back until the visitor has done something. On iOS, a tap on plain text is no click.
    for (const type of ["click", "touchend", "keydown"]) {
      addEventListener(type, () => this.lips?.context.resume(), { capture: true, signal: this.closed.signal });
    }
  }

  moment(): SpokenMoment | undefined {
    return this.lips?.moment();
  }

  openPlayer(): PcmPlayer {
    const { sampleRate, delay = DEFAULT_DELAY.delayed } = this.settings();
    if (this.player?.lips.context.sampleRate !== sampleRate || this.player.lips.delay !== delay) {
      this.stop();
      this.player = new PcmPlayer(this.newLips(new AudioContext({ sampleRate }), delay));
    }
    if (this.player.lips.context.state !== "running") this.player.lips.context.resume();
    return this.player;
  }

  async listen(source: Source, play: boolean): Promise<void> {
    if (source instanceof HTMLMediaElement) return this.followElement(source);
    const stream = source instanceof MediaStreamTrack ? new MediaStream([source]) : source;
    if (!(stream instanceof MediaStream)) {
      throw new TypeError("listen() takes a MediaStream or its track, or an audio or video element.");
    }
    this.stop();
    await this.openTap(stream, play);
  }

  stop(): void {
    this.following?.abort();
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

  /** An element may get its file or its stream later, or another in place of the first. */
  private async followElement(element: HTMLMediaElement): Promise<void> {
    let sound = soundOf(element);
    let reported: string | undefined;
    const open = () => this.openTap(sound, !(sound instanceof MediaStream));
    const checkOrigin = () => {
      if (!isUnreadable(element) || element.currentSrc === reported) return;
      reported = element.currentSrc;
      const fix = "Give the element the crossorigin attribute, and have that server allow CORS.";
      this.report(`${reported}: is on another origin, so the lips rest. ${fix}`);
    };
    const onLoad = () => {
      checkOrigin();
      if (sound === soundOf(element)) return;
      sound = soundOf(element);
      open().catch(({ message }) => this.report(message));
    };
    this.stop();
    this.following = new AbortController();
    element.addEventListener("loadstart", onLoad, { signal: this.following.signal });
    checkOrigin();
    await open();
  }

  private async openTap(sound: Sound | undefined, isDelayed: boolean): Promise<void> {
    const { delay = isDelayed ? DEFAULT_DELAY.delayed : DEFAULT_DELAY.live } = this.settings();
    this.tap?.close();
    this.tap = new Tap(this.newLips(tapContext(), delay));
    tapContext().resume();
    await this.tap.open(sound, isDelayed);
  }

  private newLips(context: AudioContext, delay: number): LipSync {
    declareEmbeddedPlayback();
    return new LipSync(this.engine, context, delay, this.delivery);
  }
}

/** A file from another origin, without CORS. A browser silences it once its element is connected to Web Audio. */
function isUnreadable({ currentSrc, crossOrigin, srcObject }: HTMLMediaElement): boolean {
  return !srcObject && crossOrigin === null && /^https?:/.test(currentSrc) && new URL(currentSrc).origin !== origin;
}

function soundOf(element: HTMLMediaElement): Sound | undefined {
  if (element.srcObject instanceof MediaStream) return element.srcObject;
  return (element.srcObject || element.currentSrc) && !isUnreadable(element) ? element : undefined;
}
