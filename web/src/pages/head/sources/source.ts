import type { Moment } from "../../../animation/performance";
import type { TimelineView } from "../../../ui/plots/timeline";

/** What a source has made, for the Download menu. */
export interface Result {
  /** Of the recording. */
  name: string;
  hasWords: boolean;
  track(): Promise<Blob>;
  /** A WAV file, where the sound was made here. */
  audio?: () => Blob;
}

/** Somewhere that a voice comes from. One source is active at a time. */
export interface Source {
  readonly result?: Result | undefined;
  /** Called once a picture. Without a moment the face idles, and without a view the timeline is empty. */
  update(): { moment?: Moment; view?: TimelineView; isAudible?: boolean };
  /** Stops its sound, and keeps what is open. */
  pause?(): void;
  stop(): void;
}
