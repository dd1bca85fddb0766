// The vocal tract's data, as docs/reference/trainer.md describes it.

const PARTS = [
  "jaw",
  "lips",
  "rounding",
  "tuck",
  "root_x",
  "body_x",
  "body_y",
  "blade_x",
  "blade_y",
  "tip_x",
  "tip_y",
  "clearance",
  "velum",
] as const;

export type Posture = Record<(typeof PARTS)[number], number>;
export type Place =
  "lips" | "lip-teeth" | "between-teeth" | "teeth" | "ridge" | "behind-ridge" | "palate" | "velum" | "uvula";
export type Airflow = "none" | "open" | "stopped" | "friction" | "nasal" | "lateral" | "tap" | "trill";

/** The mouth at one moment. */
export interface Phase {
  posture: Posture;
  airflow: Airflow;
  place: Place | null;
  voiced: boolean;
}

/** The phases of each phone and allophone of a language. */
export type Postures = Record<string, Phase[]>;

export interface TractSpan extends Omit<Phase, "posture"> {
  start: number;
  end: number;
  phone: string;
  allophone: string;
}

export interface TractJson {
  format: string;
  version: number;
  fps: number;
  spans: TractSpan[];
  curves: Record<keyof Posture, number[]>;
}

/** The movement of the vocal tract through a whole recording. */
export class TractTrack {
  constructor(private readonly json: TractJson) {
    if (json.format !== "visemes-tract" || json.version !== 1) {
      throw new Error("The server sent a track that this page cannot read. Reload the page.");
    }
  }

  spanAt(seconds: number): TractSpan {
    const { spans } = this.json;
    return spans.find(({ end }) => seconds < end) ?? (spans.at(-1) as TractSpan);
  }

  /** Between frames the posture is interpolated. */
  at(seconds: number): Phase & TractSpan {
    const { curves, fps } = this.json;
    const position = Math.max(0, Math.min(seconds * fps, curves.jaw.length - 1));
    const frame = (index: number) => postureOf((part) => curves[part][index] ?? 0);
    const posture = mixed(frame(Math.floor(position)), frame(Math.ceil(position)), position % 1);
    return { ...this.spanAt(seconds), posture };
  }
}

export function mixed(from: Posture, to: Posture, share: number): Posture {
  return postureOf((part) => from[part] + share * (to[part] - from[part]));
}

function postureOf(value: (part: keyof Posture) => number): Posture {
  return Object.fromEntries(PARTS.map((part) => [part, value(part)])) as Posture;
}
