import type { Track } from "../../../animation/track";
import type { Span } from "../../../api/trainer";
import { byId, makeSvg } from "../../../ui/dom";
import type { Side } from "./pairing";

const SEMITONES = 9;
const LABEL_PIXELS = 20;
// A larger step between two frames is a new syllable or an octave error, so the line is broken there.
const BREAK_SEMITONES = 2.5;

export interface Contour {
  side: Side;
  track: Track;
  /** From the track's clock to the plot's. */
  place: (seconds: number) => number;
}

/** Both melodies on one clock, each in semitones from its speaker's median, so that a man can follow a woman. */
export class PitchPlot {
  private readonly root = byId("pitch");
  private readonly playhead = makeSvg("line", { class: "playhead", y1: 0, y2: "100%" });
  private span: Span = { start: 0, end: 1 };
  private contours: Contour[] = [];
  private words: readonly (Span & { word: string })[] = [];

  constructor() {
    new ResizeObserver(() => this.draw()).observe(this.root);
  }

  show(span: Span, contours: Contour[], words: readonly (Span & { word: string })[]): void {
    [this.span, this.contours, this.words] = [span, contours, words];
    this.draw();
  }

  follow(seconds: number | undefined): void {
    const x = seconds === undefined ? "-5" : `${100 * this.share(seconds)}%`;
    if (this.playhead.getAttribute("x1") !== x) for (const end of ["x1", "x2"]) this.playhead.setAttribute(end, x);
  }

  private share(seconds: number): number {
    return (seconds - this.span.start) / (this.span.end - this.span.start);
  }

  private draw(): void {
    const { clientWidth: width, clientHeight } = this.root;
    const height = clientHeight - LABEL_PIXELS;
    const x = (seconds: number) => width * this.share(seconds);
    const y = (semitones: number) => (height / 2) * (1 - Math.max(-1, Math.min(1, semitones / SEMITONES)) * 0.96);
    const svg = makeSvg("svg", { width, height: clientHeight });
    for (const { start, end, word } of this.words.filter(({ start, end }) => end > start)) {
      const room = x(end) - x(start);
      svg.append(makeSvg("rect", { class: "band", x: x(start) + 1, width: Math.max(0, room - 2), height, rx: 4 }));
      if (room > 6 * word.length) svg.append(makeSvg("text", { x: x(start) + room / 2, y: height + 15 }, word));
    }
    for (const { side, track, place } of this.contours) {
      let before = NaN;
      const steps = semitonesOf(track).map((semitones, frame) => {
        const command = Math.abs(semitones - before) < BREAK_SEMITONES ? "L" : "M";
        before = semitones;
        return Number.isNaN(semitones)
          ? ""
          : `${command}${x(place(frame / track.fps)).toFixed(1)} ${y(semitones).toFixed(1)}`;
      });
      svg.append(makeSvg("path", { class: `contour ${side}`, d: steps.join("") }));
    }
    svg.append(this.playhead);
    this.root.replaceChildren(svg);
  }
}

/** NaN where there is no voice. */
function semitonesOf(track: Track): number[] {
  const pitches = Array.from({ length: track.duration * track.fps }, (_, frame) => track.soundAt(frame)?.pitch ?? 0);
  const voiced = pitches.filter(Boolean).sort((one, other) => one - other);
  const median = voiced[voiced.length >> 1] ?? 1;
  return pitches.map((pitch) => (pitch ? 12 * Math.log2(pitch / median) : NaN));
}
