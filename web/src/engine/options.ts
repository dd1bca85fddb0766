import type { Profile } from "./profile";

/** The strength of each kind of gesture: 0 is off, 1 is a calm presenter and 2 is the most. One left out is 1. */
export interface Gestures {
  readonly nods?: number;
  readonly brows?: number;
  readonly effort?: number;
  readonly blinks?: number;
  readonly gaze?: number;
  readonly idle?: number;
  readonly emotion?: number;
}

/** Intensities from 0 to 3 by the expression's name, such as `{ happy: 0.8 }`. It is empty for neutral. */
export type Style = Readonly<Record<string, number>>;

/** Mono sound, as floats from -1 to 1 or as 16-bit PCM. */
export type Samples = Float32Array | Float64Array | Int16Array | readonly number[];

export interface AnimatorOptions {
  /** The rate of the pushed samples, from 1000 to 768000 Hz. The default is 16000. */
  sampleRate?: number;
  /** Seconds by which the face trails the voice, from 0 to 0.2. The default is 0.04. */
  delay?: number;
  /** A hint to the recognizer, such as "es". */
  lang?: string;
  /** The seed of the gestures' random choices. The default is 0. */
  seed?: number;
  gestures?: Gestures;
  /** Scales the jaw and the lips, from 0 to 2. The default is 1. */
  articulation?: number;
  /** A profile from `avatar calibrate`, with which this speaker's own styles are recognized. */
  speaker?: Profile | null;
  /** A style to show instead of the one that is recognized in the voice. */
  style?: Style | null;
}

export const FPS = 100;
/** In the order of VisemesGestures. */
export const GESTURES = ["nods", "brows", "effort", "blinks", "gaze", "idle", "emotion"] as const;
export const MAX_STRENGTH = 2;

export function inRange(what: string, value: unknown, lowest: number, highest: number, unit = "a number"): number {
  if (typeof value === "number" && value >= lowest && value <= highest) return value;
  const given = typeof value === "string" ? `"${value}"` : String(value);
  throw new RangeError(`${what} is ${given}; give ${unit} from ${lowest} to ${highest}.`);
}

export function checkNames(what: string, given: Iterable<string>, known: readonly string[]): void {
  for (const name of given) {
    if (!known.includes(name)) throw new RangeError(`"${name}" is not ${what}; use ${known.join(", ")}.`);
  }
}
