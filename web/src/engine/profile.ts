// Reads the file of `avatar calibrate`. docs/reference/emotion.md describes it.
import { checkNames, inRange } from "./options";

/** One speaker's styles: the parsed JSON of a file from `avatar calibrate`. */
export interface Profile {
  readonly format: string;
  readonly version: number;
  readonly neutral: readonly number[];
  readonly styles: Readonly<
    Record<string, { readonly face: Readonly<Record<string, number>>; readonly weights: readonly number[] }>
  >;
}

/** The fields of a VisemesProfile. */
export interface ProfileTables {
  /** The styles that can be heard, and then the other expressions. */
  names: string[];
  heard: number;
  /** `neutral`, `weights` and `faces`. */
  arrays: number[][];
}

export const MAX_STYLES = 24;
const [FORMAT, VERSION] = ["visemes-profile", 1];
const CUES = 64;
const [LARGEST_CUE, LARGEST_SHARE] = [1e4, 2];

/** A profile that has only a voice print has no tables. */
export function tablesOf(profile: Profile, expressions: readonly string[]): ProfileTables | undefined {
  if (profile.format !== FORMAT) {
    throw new TypeError("speaker is not a profile; give the parsed JSON of a file from `avatar calibrate`.");
  }
  if (profile.version !== VERSION) {
    throw new RangeError(
      `speaker is a version ${profile.version} profile, and this reads ${VERSION}; upgrade talking-avatar.`,
    );
  }
  try {
    const own = new Map(Object.entries(profile.styles));
    if (own.size === 0 && "voice_print" in profile) return undefined;
    inRange("the number of styles", own.size, 1, MAX_STYLES - expressions.length);
    const names = [...new Set([...own.keys(), ...expressions])];
    const weights = [...own].flatMap(([name, style]) => cues(name, style.weights));
    const faces = names.flatMap((name) => {
      const { face } = own.get(name) ?? { face: { [name]: 1 } };
      checkNames("an expression", Object.keys(face), expressions);
      return expressions.map((part) => inRange(`${part} in the face of ${name}`, face[part] ?? 0, 0, LARGEST_SHARE));
    });
    return { names, heard: own.size, arrays: [cues("neutral", profile.neutral), weights, faces] };
  } catch (cause) {
    const reason = cause instanceof RangeError ? cause.message.replace(/;.*/, "") : "a field is missing";
    throw new RangeError(`speaker is a damaged profile (${reason}); make one with \`avatar calibrate\`.`, { cause });
  }
}

function cues(style: string, given: readonly number[]): number[] {
  inRange(`the number of cues of ${style}`, given.length, CUES, CUES);
  return given.map((cue) => inRange(`a cue of ${style}`, cue, -LARGEST_CUE, LARGEST_CUE));
}
