import type { Strengths } from "../../animation/performance";
import type { EngineInfo } from "../backend";

/** The strengths that the engine takes, and what is wrong with the others. */
export function checkGestures(given: Strengths, { gestures }: EngineInfo): { usable: Strengths; problems: string[] } {
  const names = Object.keys(gestures.default);
  const usable: Record<string, number> = {};
  const problems: string[] = [];
  for (const [name, strength] of Object.entries(given)) {
    if (!names.includes(name)) problems.push(`“${name}” is not a gesture. The gestures are ${names.join(", ")}.`);
    else if (strength === undefined) continue;
    // A page may pass a slider's value, which is a string.
    else if (/\d/.test(String(strength)) && strength >= 0 && strength <= gestures.max) usable[name] = Number(strength);
    else problems.push(`The strength of ${name} must be a number from 0 to ${gestures.max}.`);
  }
  return { usable, problems };
}
