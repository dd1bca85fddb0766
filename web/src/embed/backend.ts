// The element's frames come from an avatar server, or from a worker in the page. A Backend stands for either.
import type { LiveFeed } from "../animation/live-feed";
import type { Motions } from "../animation/motion";
import type { Strengths, Style } from "../animation/performance";
import type { Track } from "../animation/track";
import type { CharacterSource } from "../stage/loading/source";

export interface EngineInfo {
  curves: readonly string[];
  gestures: { default: Strengths; max: number };
}

/** Turns one voice at a time into frames. */
export interface Engine {
  /** Resolves once the engine is ready, and never rejects. */
  readonly info: Promise<EngineInfo>;
  /** The frames of the current voice. It is a new object whenever the voice starts again. */
  readonly feed: LiveFeed | undefined;
  /** False between the start of a new voice and the engine's answer, when `feed` is still the earlier voice's. */
  readonly isListening: boolean;
  startVoice(voice: { sample_rate: number; delay: number; gestures: Strengths }): void;
  setStyle(style: Style | null): void;
  setGestures(gestures: Strengths): void;
  setArticulation(articulation: number): void;
  /** Returns false, and drops the audio, while the engine is disconnected or too far behind. */
  sendAudio(pcm: Int16Array<ArrayBuffer>): boolean;
  stopVoice(): void;
  close(): void;
}

export interface Backend {
  connect(onProblem: (message: string) => void): Engine;
  /** The face while nobody speaks. */
  idle(gestures: Strengths): Promise<Track>;
  /** Takes the `character` attribute, which is empty for the default one. */
  character(name: string): CharacterSource;
  /** The motions for a character whose file has none. */
  motions?(): Promise<Motions>;
}
