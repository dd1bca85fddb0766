import type { Sound, Sounds } from "../../animation/performance";
import { paintStyles } from "./style-lines";

/** Which sounds to plot, the frame under the playhead, and the playhead's place from 0 (left) to 1. */
export interface TimelineView {
  sounds: Sounds;
  frame: number;
  playhead: number;
}

// A 60 ms phone is then just wide enough for its symbol.
const PIXELS_PER_SECOND = 280;
// The lane is centred on the speaker's own pitch, since one scale for all voices would flatten each.
const PITCH_OCTAVES = 1.5;
const ENERGY_DB = { low: -66, high: -6 };
const LANES = 4;
const LANE_PADDING = 4;
const FUTURE_OPACITY = 0.55;
const VOWEL_VISEMES = new Set(["aa", "E", "I", "O", "U"]);

interface Point {
  x: number;
  sound: Sound;
}

/** Plots phones, pitch, energy and styles in lanes of equal height as they pass a playhead. */
export class Timeline {
  private readonly context: CanvasRenderingContext2D;
  private readonly tokens = new Map<string, string>();
  private size = { width: 0, height: 0 };
  private drawn: TimelineView | undefined;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d") as CanvasRenderingContext2D;
    new ResizeObserver(() => this.resize()).observe(canvas);
    document.fonts.addEventListener("loadingdone", () => this.paint());
  }

  draw(view: TimelineView | undefined): void {
    if (view?.sounds === this.drawn?.sounds && view?.frame === this.drawn?.frame) return;
    this.drawn = view;
    this.paint();
  }

  private resize(): void {
    const { canvas } = this;
    this.size = { width: canvas.clientWidth, height: canvas.clientHeight };
    canvas.width = this.size.width * devicePixelRatio;
    canvas.height = this.size.height * devicePixelRatio;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.paint();
  }

  private paint(): void {
    const { context } = this;
    const { width, height } = this.size;
    context.clearRect(0, 0, width, height);
    if (!this.drawn) return;
    const { sounds, frame, playhead } = this.drawn;
    const step = PIXELS_PER_SECOND / sounds.fps;
    const now = Math.min(playhead * width, width - 3);
    const points: Point[] = [];
    for (let number = Math.floor(frame - now / step); number <= frame + (width - now) / step; number++) {
      const sound = sounds.soundAt(number);
      if (sound) points.push({ x: now + (number - frame) * step, sound });
    }
    this.paintPhones(points, step, now);
    this.paintPitch(points, sounds.pitchMean.hertz);
    this.paintEnergy(points);
    const styles = points.map(({ x, sound }) => ({ x, style: sound.style ?? {} }));
    paintStyles(context, styles, (share) => this.y(3, share));

    // What is yet to be heard is dimmed.
    context.globalCompositeOperation = "destination-out";
    context.fillStyle = `rgb(0 0 0 / ${1 - FUTURE_OPACITY})`;
    context.fillRect(now, height / LANES, width - now, height);
    context.globalCompositeOperation = "source-over";
    context.fillStyle = this.token("--text");
    context.fillRect(now, this.y(0, 0), 1.5, height);
  }

  private paintPhones(points: Point[], step: number, now: number): void {
    const { context } = this;
    const [top, bottom] = [this.y(0, 1), this.y(0, 0)];
    context.font = `500 14px ${this.token("--font")}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    let left = points[0]?.x ?? 0;
    points.forEach(({ x, sound }, index) => {
      if (points[index + 1]?.sound.phone === sound.phone) return;
      const right = x + step;
      if (sound.phone !== "sil") {
        const isNow = left <= now && now < right;
        const fill = VOWEL_VISEMES.has(sound.viseme) ? "--vowel" : "--consonant";
        context.globalAlpha = left > now ? FUTURE_OPACITY : 1;
        context.fillStyle = this.token(isNow ? "--accent" : fill);
        context.beginPath();
        context.roundRect(left + 0.75, top, right - left - 1.5, bottom - top, 5);
        context.fill();
        context.fillStyle = this.token(isNow ? "--on-accent" : "--text");
        const room = right - left - 2;
        if (room > 6 * sound.phone.length) context.fillText(sound.phone, (left + right) / 2, (top + bottom) / 2, room);
      }
      left = right;
    });
    context.globalAlpha = 1;
  }

  private paintPitch(points: Point[], centre: number): void {
    const { context } = this;
    context.beginPath();
    let previous = 0;
    for (const { x, sound } of points) {
      if (sound.pitch > 0) {
        const y = this.y(1, 0.5 + Math.log2(sound.pitch / centre) / PITCH_OCTAVES);
        if (previous > 0) context.lineTo(x, y);
        else context.moveTo(x, y);
      }
      previous = sound.pitch;
    }
    context.lineWidth = 2;
    context.lineCap = context.lineJoin = "round";
    context.strokeStyle = this.token("--pitch");
    context.stroke();
  }

  private paintEnergy(points: Point[]): void {
    const { context } = this;
    const share = ({ energy }: Sound) => (energy - ENERGY_DB.low) / (ENERGY_DB.high - ENERGY_DB.low);
    context.beginPath();
    for (const { x, sound } of points) context.lineTo(x, this.y(2, share(sound)));
    context.lineWidth = 1.5;
    context.strokeStyle = context.fillStyle = this.token("--energy");
    context.stroke();
    context.lineTo(points.at(-1)?.x ?? 0, this.y(2, 0));
    context.lineTo(points[0]?.x ?? 0, this.y(2, 0));
    context.globalAlpha = 0.2;
    context.fill();
    context.globalAlpha = 1;
  }

  /** The height in a lane, from 0 at its bottom to 1 at its top. */
  private y(lane: number, share: number): number {
    const laneHeight = this.size.height / LANES;
    return (lane + 1) * laneHeight - LANE_PADDING - Math.max(0, Math.min(1, share)) * (laneHeight - 2 * LANE_PADDING);
  }

  private token(name: string): string {
    if (!this.tokens.has(name)) this.tokens.set(name, getComputedStyle(this.canvas).getPropertyValue(name));
    return this.tokens.get(name) as string;
  }
}
