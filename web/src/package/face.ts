// The npm package's "talking-avatar/face", for a page that draws the character itself.
import { LiveFace } from "../embed/face/live-face";
import { SAMPLE_RATE } from "../embed/sound/speech-source";
import { checkNames, inRange } from "../engine/options";
import { builtInCharacter, workerBackend } from "./worker-backend";

export interface FaceOptions {
  /** The sample rate of pushed chunks, from 8000 to 96000 Hz. The default is 24000. */
  sampleRate?: number;
  /** Seconds that the engine may look ahead, from 0 to 0.2. The default is 0.08, or 0.04 for a stream not played. */
  delay?: number;
  /** Called with a problem that no call can throw, such as an engine that fails to load. The default logs it. */
  onError?: (message: string) => void;
}

/** Plays a voice and gives the face that goes with it, with the engine in a worker. */
export class Face extends LiveFace {
  constructor(options: FaceOptions = {}) {
    checkNames("an option", Object.keys(options), ["sampleRate", "delay", "onError"]);
    const { sampleRate = SAMPLE_RATE.default, delay, onError = console.warn } = options;
    inRange("sampleRate", sampleRate, SAMPLE_RATE.lowest, SAMPLE_RATE.highest, "Hz");
    inRange("delay", delay ?? 0, 0, 0.2, "seconds");
    super(workerBackend, () => ({ sampleRate, delay }), onError);
  }
}

export type { Direction, Look, State } from "../embed/face/attention";
export type { Emotion } from "../embed/face/live-face";
export type { Pcm } from "../embed/sound/pcm";
export { builtInCharacter };
