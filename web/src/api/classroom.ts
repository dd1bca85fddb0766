import { request } from "./requests";

export interface ClassLearner {
  name: string;
  is_locked: boolean;
  attempts: number;
  last_time: string | null;
  score: number | null;
  weak_sounds: string[];
}

export interface ClassSound {
  phone: string;
  heard: string | null;
  score: number;
  learners: string[];
}

/** A word that has each sound, by IPA symbol. Sounds that the language lacks have none. */
export type ExampleWords = Record<string, string | undefined>;

export interface ClassSummary {
  learners: ClassLearner[];
  sounds: ClassSound[];
  examples: ExampleWords;
}

export async function fetchClass(key: string, lang: string): Promise<ClassSummary> {
  return (await request("api/trainer/class", { lang }, withKey(key))).json();
}

export async function fetchClassHistory(key: string): Promise<Blob> {
  return (await request("api/trainer/class.csv", {}, withKey(key))).blob();
}

/** Returns the learner's new passphrase. */
export async function resetPassphrase(key: string, learner: string): Promise<string> {
  const init = { ...withKey(key), method: "POST", body: JSON.stringify({ learner }) };
  return (await (await request("api/trainer/class/reset", {}, init)).json()).passphrase;
}

/** A header cannot hold every character that may be typed, and only letters and digits count. */
function withKey(key: string): RequestInit {
  return { headers: { "Avatar-Teacher-Key": key.replace(/[^a-z\d]/gi, "") } };
}
