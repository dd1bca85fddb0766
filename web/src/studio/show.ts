// What the server says about the studio, as docs/reference/studio-api.md describes it.
// Lengths are metres and angles are degrees, on FreeD's axes.

import type { Channel } from "../audio/microphone";
import type { CaptionStatus } from "./captions/messages";

export const CHARACTERS = [1, 2] as const;
export type CharacterNumber = (typeof CHARACTERS)[number];

export interface Spot {
  x: number;
  y: number;
  height: number;
}

export interface Camera extends Spot {
  pan: number;
  tilt: number;
  roll: number;
  /** The horizontal field of view. */
  view: number;
}

export interface Command {
  action: string;
  value: string;
  character?: CharacterNumber | null;
}

export interface Binding extends Command {
  input: string;
}

export interface Picture {
  source: "set" | "camera" | "file";
  camera: string;
  file: string;
  output: "composite" | "transparent" | "key";
  key_colour: string;
  lines: number;
}

export type Light = Record<
  "brightness" | "fill" | "rim" | "direction" | "elevation" | "shadow" | "softness",
  number
> & {
  colour: string;
};

/** What each character has for itself. */
export interface Part {
  character: string;
  name: string;
  colours: Record<"skin" | "hair" | "clothes", string>;
  voice: { microphone: string; channel: Channel; speaker: string };
  lines: { lang: string; voice: string };
  placement: Spot & { turn: number; size: number };
}

/** A line of the rundown, or a recording. */
export interface Item {
  character: CharacterNumber;
  text: string;
  recording: string;
  emotion: string;
  follow: boolean;
}

export interface Readiness {
  state: "preparing" | "ready" | "failed";
  seconds: number | null;
  note: string;
}

/** The settings of the first character are the show's own. */
export interface Show extends Part {
  voice: Part["voice"] & { delay: number; pass_through: boolean; sound_offset: number };
  second: Part & { enabled: boolean };
  rundown: Item[];
  presenter: Spot;
  picture: Picture;
  light: Light;
  camera: Camera;
  tracking: { source: string; port: number; device: string; zoom_table: { rows: [number, number][] } | null };
  osc: { enabled: boolean; port: number };
  captions: { enabled: boolean; model: string; place: string };
  bindings: Binding[];
}

export interface Settings {
  /** Goes up with each change. */
  revision: number;
  name: string;
  show: Show;
  /** When a video began, on the server's clock. */
  picture_since: number;
  shows: string[];
  pictures: string[];
  own_motions: string[];
  recordings: string[];
  choices: Record<string, string[]>;
  second_choices: Record<string, string[]> | null;
  /** For each item of the rundown. */
  readiness: Readiness[];
  usual_bindings: Binding[];
}

/** What a program page tells the desks. `latency` is the seconds from the voice to its sound there. */
export interface Report {
  problem: "" | "picture" | "character" | "sound";
  latency: number | null;
}

export interface PartStatus {
  voice: "off" | "live" | "silent" | "lost";
  /** The value that each action has now, and `line`: "none", "preparing" or "speaking". */
  state: Record<string, string>;
  style: Record<string, number>;
}

export interface Status extends PartStatus {
  second: PartStatus | null;
  /** Items are numbered from 1. */
  rundown: { next: number | null; on_air: { number: number | null; elapsed: number; seconds: number | null } | null };
  tracking: {
    state: "off" | "opening" | "waiting" | "live" | "lost" | "failed";
    problem: string;
    packets: number;
    dropped: number;
    cameras: number[];
    reading: (Omit<Camera, "view"> & { zoom: number }) | null;
  };
  osc: { listening: boolean; problem: string; messages: number; dropped: number; address: string };
  captions: CaptionStatus;
  programs: Report[];
  unsaved: string;
  /** Those that still hold, by subject. Each new one has a new number. */
  notices: Record<string, { number: number; text: string }>;
}

export function castOf(show: Show): Part[] {
  return show.second.enabled ? [show, show.second] : [show];
}

export function statusesOf(status: Status): PartStatus[] {
  return status.second ? [status, status.second] : [status];
}
