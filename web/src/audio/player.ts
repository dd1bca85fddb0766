import { audibleTime } from "./clock";
import { declarePlayback } from "./session";

// Starting a little ahead makes the start exact, whenever the audio thread next runs.
const START_AHEAD_SECONDS = 0.05;

/** Plays one recording, and tells which moment of it is leaving the speakers. */
export class Player {
  onChange: () => void = () => {};
  private lazyContext: AudioContext | undefined;
  private buffer: AudioBuffer | undefined;
  private playing: { source: AudioBufferSourceNode; startedAt: number } | undefined;
  private offset = 0;
  private isWaitingToPlay = false;

  get duration(): number {
    return this.buffer?.duration ?? 0;
  }

  get isPlaying(): boolean {
    return this.playing !== undefined;
  }

  get position(): number {
    if (!this.playing) return this.offset;
    return Math.min(this.duration, this.offset + Math.max(0, audibleTime(this.context) - this.playing.startedAt));
  }

  /** Call it during a click, since some browsers allow sound to start only then. */
  wake(): Promise<void> {
    declarePlayback();
    return this.context.resume();
  }

  async decode(audio: Blob): Promise<AudioBuffer> {
    return this.context.decodeAudioData(await audio.arrayBuffer());
  }

  load(buffer: AudioBuffer | undefined): void {
    this.pause();
    this.buffer = buffer;
    this.seek(0);
  }

  /** Stays paused until the speakers are ready, or where the browser wants a click first, as after a dropped file. */
  async play(): Promise<void> {
    this.isWaitingToPlay = true;
    await this.wake();
    if (this.playing || !this.isWaitingToPlay) return;
    if (this.offset >= this.duration) this.offset = 0;
    this.start();
  }

  pause(): void {
    this.isWaitingToPlay = false;
    if (!this.playing) return;
    this.offset = this.position;
    this.playing.source.stop();
    this.playing = undefined;
    this.onChange();
  }

  seek(seconds: number): void {
    const wasPlaying = this.isPlaying;
    this.isWaitingToPlay = false;
    this.playing?.source.stop();
    this.playing = undefined;
    this.offset = Math.max(0, Math.min(seconds, this.duration));
    if (wasPlaying && this.offset < this.duration) this.start();
    else this.onChange();
  }

  private get context(): AudioContext {
    this.lazyContext ??= new AudioContext();
    return this.lazyContext;
  }

  private start(): void {
    if (!this.buffer) return;
    const source = new AudioBufferSourceNode(this.context, { buffer: this.buffer });
    const startedAt = this.context.currentTime + START_AHEAD_SECONDS;
    source.connect(this.context.destination);
    source.start(startedAt, this.offset);
    source.onended = () => {
      const stillToBeHeard = this.duration - this.position;
      setTimeout(() => this.playing?.source === source && this.seek(this.duration), 1000 * stillToBeHeard);
    };
    this.playing = { source, startedAt };
    this.onChange();
  }
}
