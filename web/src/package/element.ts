// The npm package's "talking-avatar/element". Importing it defines <talking-avatar>, with the engine in a worker.
import { define, TalkingAvatar } from "../embed/element";
import { workerBackend } from "./worker-backend";

declare global {
  interface HTMLElementTagNameMap {
    "talking-avatar": TalkingAvatar;
  }
}

define(workerBackend);

export type { Point, Shot } from "../embed/element";
export type { Direction, Look, State } from "../embed/face/attention";
export type { Emotion } from "../embed/face/live-face";
export type { Pcm } from "../embed/sound/pcm";
export { TalkingAvatar };
