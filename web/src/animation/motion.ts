// As avatar/packing.py writes them.

/** A motion for any humanoid. A track that never changes holds only its first frame. */
export interface Clip {
  duration: number;
  /** Seconds from one frame to the next. */
  step: number;
  /** By the name of each bone that the clip moves: x y z w for each frame. */
  rotations: Record<string, number[]>;
  /** The hips' shift in hip heights, x y z for each frame, unless the clip leaves the hips alone. */
  offsets: number[] | null;
  /** Arms that follow the clip only between two times. Otherwise they keep their rest pose, and do not hang down. */
  spans?: { bones: string[]; start: number; end: number }[];
}

export interface Motions {
  /** A loop of standing and breathing. */
  idle: Clip;
  motions: Record<string, Clip>;
}
