import type { Span, Take } from "../../../api/trainer";
import { Player } from "../../../audio/player";
import { excerpt } from "../../../audio/stretch";
import type { Passage, Side } from "./pairing";

const GAP_MILLISECONDS = 350;

/** A moment on the clock of one version. */
export interface Place {
  side: Side;
  seconds: number;
}

interface Clip extends Span {
  side: Side;
}

/** Plays a passage in each version in turn, slowed or in a loop. */
export class Playback {
  onChange: () => void = () => {};
  takes: Partial<Record<Side, Take>> = {};
  speed = 1;
  isLooping = false;
  private readonly player = new Player();
  private clips: Clip[] = [];
  private current: { clip: Clip; speed: number } | undefined;
  private held: Place | undefined;
  private remainder: Clip | undefined;
  private timer = 0;

  constructor() {
    this.player.onChange = () => {
      if (this.current && !this.player.isPlaying && this.player.position >= this.player.duration) this.advance();
    };
  }

  get isPlaying(): boolean {
    return this.current !== undefined;
  }

  get place(): Place | undefined {
    if (!this.current) return this.held;
    const { clip, speed } = this.current;
    return { side: clip.side, seconds: clip.start + this.player.position * speed };
  }

  /** Afterwards the heads hold the pose at `then`, or rest. */
  play(passage: Passage, then?: Place): void {
    this.hold(then);
    this.clips = (["example", "learner"] as const).flatMap((side) => {
      const [span, duration] = [passage[side], this.takes[side]?.track.duration ?? 0];
      const [start, end] = [Math.max(0, span?.start ?? 0), Math.min(duration, span?.end ?? 0)];
      return end > start ? [{ side, start, end }] : [];
    });
    if (this.clips[0]) this.start(this.clips[0]);
  }

  pause(): void {
    const { place, current } = this;
    this.hold(place);
    this.remainder = place && current && { ...current.clip, start: Math.min(place.seconds, current.clip.end) };
  }

  /** Goes on from a pause, and returns whether there was one. */
  resume(): boolean {
    const { remainder } = this;
    if (!remainder) return false;
    this.hold(undefined);
    this.start(remainder);
    return true;
  }

  hold(place: Place | undefined): void {
    clearTimeout(this.timer);
    this.current = this.remainder = undefined;
    this.held = place;
    this.player.pause();
    this.onChange();
  }

  private start(clip: Clip): void {
    const take = this.takes[clip.side];
    if (!take) return;
    this.current = undefined;
    this.player.load(excerpt(take.audio, clip.start, clip.end, this.speed));
    this.current = { clip, speed: this.speed };
    this.player.play();
    this.onChange();
  }

  private advance(): void {
    const index = this.clips.findIndex(({ side }) => side === this.current?.clip.side);
    const next = this.clips[index + 1] ?? (this.isLooping ? this.clips[0] : undefined);
    clearTimeout(this.timer);
    if (next) this.timer = setTimeout(() => this.start(next), GAP_MILLISECONDS);
    else this.hold(this.held);
  }
}
