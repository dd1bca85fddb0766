import { type AddedSpeaker, addSpeaker, listSpeakers, replaceSpeaker } from "../api/speakers";

/** Adds a profile. If its name is taken, the user chooses between replacing that one and keeping both. */
export async function saveSpeaker(name: string, body: File | FormData): Promise<AddedSpeaker> {
  const taken = (await listSpeakers()).find((other) => other.toLowerCase() === name.trim().toLowerCase());
  const isReplaced = taken && confirm(`Replace the profile “${taken}”? Cancel keeps both.`);
  return isReplaced ? replaceSpeaker(taken, body) : addSpeaker(name, body);
}
