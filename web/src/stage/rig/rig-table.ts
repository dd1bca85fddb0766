// The server works out what drives what (docs/reference/characters.md). Nodes and materials are glTF's indices.
export type Triple = readonly [number, number, number];
export type Quadruple = readonly [number, number, number, number];

export interface Signal {
  bias: number;
  /** Each is an index into the values, and its gain. */
  terms: [number, number][];
  min: number;
  max: number;
  step: number | null;
  times: number[];
}

export interface SkeletonTable {
  bones: string[];
  nodes: { node: number; before: Quadruple; bones: number[]; after: Quadruple }[];
  hips: { node: number; rest: Triple; axes: [Triple, Triple, Triple] } | null;
}

/** A pose for any humanoid: x y z w for each of the skeleton's bones, and the hips' shift in hip heights. */
export interface BodyPose {
  rotations: ArrayLike<number>;
  offset: ArrayLike<number>;
}

/** What can be recoloured in one part, such as the hair. `own` and `named` are `#rrggbb`, and a reference is linear. */
export interface ColourTable {
  own: string;
  named: Record<string, string>;
  materials: { material: number; reference: Triple }[];
}

export interface RigTable {
  curves: string[];
  signals: Signal[];
  morphs: { node: number; target: number; value: number }[];
  bones: { node: number; rest: Quadruple; turns: { axis: Triple; value: number }[] }[];
  slides: { node: number; rest: Triple; shifts: { by: Triple; value: number }[] }[];
  textures: { material: number; rest: Quadruple; shifts: { by: Quadruple; value: number }[] }[];
  /** A file that an earlier version packed has none. */
  colours?: Partial<Record<"skin" | "hair" | "clothes", ColourTable>>;
  skeleton: SkeletonTable;
  stance: BodyPose;
  /** The hands before the waist, together and just apart. Older packs have none, and their arms hang. */
  rest?: { clasped: BodyPose; parted: BodyPose };
  humanoid: Record<string, number>;
  facing: Quadruple;
  bounds: { min: Triple; max: Triple };
  face: { center: Triple; height: number; mouth: Triple };
}
