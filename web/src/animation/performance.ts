import type { PitchMean } from "./pitch-mean";

/** The intensity of each style that the face shows. It is empty for neutral. */
export type Style = Readonly<Record<string, number>>;

/** The strength of each kind of gesture, by its name. */
export type Strengths = Readonly<Record<string, number>>;

/** What the engine heard in one frame. */
export interface Sound {
  phone: string;
  viseme: string;
  /** Hz, or 0 where unvoiced. */
  pitch: number;
  /** dB full scale. */
  energy: number;
  style?: Style;
}

export interface Pose {
  names: readonly string[];
  values: ArrayLike<number>;
}

/** Sounds by frame number, from a recording or from a live voice. */
export interface Sounds {
  readonly fps: number;
  readonly pitchMean: PitchMean;
  soundAt(frame: number): Sound | undefined;
}

/** The pose to show now. `take` identifies its source, such as a track. When that changes, the face crossfades. */
export interface Moment {
  take: unknown;
  pose: Pose;
}
