import { request } from "../api/requests";
import type { RigTable } from "../stage";

export const DEFAULT_ID = "default";

export interface CharacterEntry {
  id: string;
  name: string;
  /** Why it cannot speak as it is mapped, or null if it can. */
  problem: string | null;
  removable: boolean;
  /** Seconds since 1970, for an upload. */
  added?: number | undefined;
}

/** How much of each morph, by name. */
export type Mix = Record<string, number>;

/** A mapping file. The server reads it, and the page changes only the keys that are named here. */
export interface Mapping {
  format: string;
  version: number;
  mouth?: string | undefined;
  visemes?: Record<string, Mix>;
  shapes?: Record<string, Mix>;
  bones?: Record<string, string | null>;
}

/** What the server found in a character, as `avatar inspect --json` prints it. */
export interface Report {
  file: string;
  problem: string | null;
  mouth: string | null;
  mixes: Record<string, Mix>;
  poses: Record<string, Record<string, number>>;
  bones: Record<string, string>;
  morphs: string[];
  nodes: string[];
}

/** A character as a mapping makes it. */
export interface Mapped {
  rig: RigTable;
  report: Report;
  mapping: Mapping;
  shapes: Record<string, Mix>;
}

export async function listCharacters(): Promise<CharacterEntry[]> {
  const { characters, added } = await (await request("api/characters", {})).json();
  return characters.map((entry: CharacterEntry) => ({ ...entry, added: added[entry.id] }));
}

/** Takes a model with its side files and mapping, or key faces. A file's name may have folders. */
export async function addCharacter(files: readonly File[]): Promise<CharacterEntry> {
  // The size is checked first, since a browser reports a refusal in the middle of an upload as a lost connection.
  const { max_bytes: limit } = await (await request("api/characters", {})).json();
  if (files.reduce((sum, { size }) => sum + size, 0) > limit) {
    throw new Error(`The character is over the limit of ${limit / 1e6} MB. Export a lighter one.`);
  }
  const body = new FormData();
  for (const file of files) body.append("file", file, file.name);
  return (await request("api/characters", {}, { method: "POST", body })).json();
}

export async function removeCharacter(id: string): Promise<void> {
  await request(path(id), {}, { method: "DELETE" });
}

export async function fetchRigTable(id: string): Promise<RigTable> {
  return (await request(`${path(id)}/rig`, {})).json();
}

export async function fetchMapping(id: string): Promise<Mapping> {
  return (await request(`${path(id)}/mapping`, {})).json();
}

export function previewMapping(id: string, mapping: Mapping | File): Promise<Mapped> {
  return send("POST", `${path(id)}/preview`, mapping);
}

export function saveMapping(id: string, mapping: Mapping): Promise<Mapped> {
  return send("PUT", `${path(id)}/mapping`, mapping);
}

async function send(method: string, route: string, mapping: Mapping | File): Promise<Mapped> {
  const isFile = mapping instanceof File;
  const body = isFile ? mapping : JSON.stringify(mapping);
  return (await request(route, isFile ? { name: mapping.name } : {}, { method, body })).json();
}

function path(id: string): string {
  return `api/characters/${encodeURIComponent(id)}`;
}
