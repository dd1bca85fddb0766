// The few words beside the section. They are English, and the page translates them.
import type { Airflow, Phase, Place } from "../animation/tract-track";

const PLACES = {
  lips: "both lips",
  "lip-teeth": "lip on teeth",
  "between-teeth": "between the teeth",
  teeth: "at the teeth",
  ridge: "at the gum ridge",
  "behind-ridge": "behind the ridge",
  palate: "at the hard palate",
  velum: "at the soft palate",
  uvula: "at the uvula",
} as const satisfies Record<Place, string>;

const AIRFLOWS = {
  none: undefined,
  open: "air flows freely",
  stopped: "air is stopped",
  friction: "narrow gap",
  nasal: "through the nose",
  lateral: "round the sides",
  tap: "one tap",
  trill: "trilled",
} as const satisfies Record<Airflow, string | undefined>;

// How a vowel differs from another: the part, the least difference in millimetres, and the words for more and less.
const VOWEL_SHIFTS = [
  ["body_y", 2, "tongue higher", "tongue lower"],
  ["body_x", 4, "tongue further forward", "tongue further back"],
  ["jaw", 3, "jaw more open", "jaw more closed"],
] as const;

export type Cue =
  | (typeof PLACES)[Place]
  | NonNullable<(typeof AIRFLOWS)[Airflow]>
  | (typeof VOWEL_SHIFTS)[number][2 | 3]
  | "tongue tip up"
  | "tongue tip down"
  | "lips rounded"
  | "lips spread"
  | "lips relaxed"
  | "the tongue glides"
  | "target"
  | "heard"
  | "voiced"
  | "voiceless";

/** How a sound is made. */
export function cuesOf(phases: Phase[]): Cue[] {
  const [first] = phases;
  if (!first || first.airflow === "none") return [];
  const { place, posture, voiced } = first;
  const cues: (Cue | false | undefined)[] = [
    place ? PLACES[place] : phases.length > 1 && "the tongue glides",
    // Sibilants differ in the tongue tip. For other sounds, the place already says where the tip is.
    isSibilant(phases) && (posture.tip_y > 0 ? "tongue tip up" : "tongue tip down"),
    ...phases.map(({ airflow }) => AIRFLOWS[airflow]),
    posture.rounding > 0.3 ? "lips rounded" : !place && (posture.rounding <= -0.5 ? "lips spread" : "lips relaxed"),
    voiced ? "voiced" : "voiceless",
  ];
  return [...new Set(cues.filter((cue) => typeof cue === "string"))];
}

/** What sets a sound apart from another. */
export function contrastOf(phases: Phase[], other: Phase[]): Cue[] {
  // The tip is named only for sibilants, so it distinguishes a sound only from another sibilant.
  const shared = [...cuesOf(other), ...(isSibilant(other) ? [] : ["tongue tip up"])];
  return cuesOf(phases).filter((cue) => !shared.includes(cue));
}

/** How to move from one vowel to another. Vowels that start alike, as aɪ and aʊ do, are compared where they end. */
export function shiftsTo(wanted: Phase[], heard: Phase[]): Cue[] {
  const atStart = shiftsBetween(wanted[0], heard[0]);
  return atStart.length ? atStart : shiftsBetween(wanted.at(-1), heard.at(-1));
}

function shiftsBetween(ours: Phase | undefined, theirs: Phase | undefined): Cue[] {
  if (!ours || !theirs || !isVowel(ours) || !isVowel(theirs)) return [];
  return VOWEL_SHIFTS.flatMap(([part, least, more, less]) => {
    const difference = ours.posture[part] - theirs.posture[part];
    return Math.abs(difference) < least ? [] : [difference > 0 ? more : less];
  });
}

function isVowel({ airflow, place, voiced }: Phase): boolean {
  return airflow === "open" && !place && voiced;
}

function isSibilant(phases: Phase[]): boolean {
  return phases.some(({ airflow, place }) => airflow === "friction" && (place === "teeth" || place === "ridge"));
}
