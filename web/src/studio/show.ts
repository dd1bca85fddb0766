// What the server says about the studio, as docs/studio-api.md describes it. Metres and degrees, on FreeD's axes.

export interface Spot {
  x: number;
  y: number;
  height: number;
}

export interface Camera extends Spot {
  pan: number;
  tilt: number;
  roll: number;
  /** Across the picture. */
  view: number;
}

export interface Command {
  action: string;
  value: string;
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

export interface Show {
  character: string;
  voice: { microphone: string; delay: number; speaker: string; pass_through: boolean; sound_offset: number };
  lines: { lang: string; voice: string };
  placement: Spot & { turn: number; size: number };
  presenter: Spot;
  picture: Picture;
  light: Light;
  camera: Camera;
  tracking: { source: string; port: number; device: string; zoom_table: { rows: [number, number][] } | null };
  osc: { enabled: boolean; port: number };
  bindings: Binding[];
}

export interface Settings {
  name: string;
  show: Show;
  /** When a video began, on the server's clock. */
  picture_since: number;
  shows: string[];
  pictures: string[];
  own_motions: string[];
  choices: Record<string, string[]>;
}

/** What a program page tells the desks. `latency` is the seconds from the voice to its sound there. */
export interface Report {
  problem: "" | "picture" | "character" | "sound";
  latency: number | null;
}

export interface Status {
  voice: "off" | "live" | "silent" | "lost";
  /** The value that each action has now, and `line`: "none", "preparing" or "speaking". */
  state: Record<string, string>;
  style: Record<string, number>;
  tracking: {
    state: "off" | "opening" | "waiting" | "live" | "lost" | "failed";
    problem: string;
    packets: number;
    dropped: number;
    cameras: number[];
    reading: (Omit<Camera, "view"> & { zoom: number }) | null;
  };
  osc: { listening: boolean; problem: string; messages: number; dropped: number; address: string };
  programs: Report[];
  unsaved: string;
  /** Those that still hold, by subject. Each new one has a new number. */
  notices: Record<string, { number: number; text: string }>;
}
