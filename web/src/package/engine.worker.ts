// Runs the voices of all the heads in a page, off its main thread.
import type { Strengths } from "../animation/performance";
import type { TrackJson } from "../animation/track";
import { Core } from "../engine/core";
import { FPS, type Samples } from "../engine/options";
import { Voice } from "../engine/voice";
import type { Reply, Request, WorkerFrame } from "./messages";

declare function postMessage(reply: Reply): void;

const IDLE = { seconds: 30, sampleRate: 16_000 };
const voices = new Map<number, Voice>();
let core: Core;

// The page sends nothing else until it has heard "ready".
addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    if (request.type !== "load") return serve(request);
    core = await Core.load(new URL(request.wasm), new URL(request.model));
    postMessage({ type: "ready", curves: core.names.curves });
  } catch (error) {
    postMessage({ type: "error", id: "id" in request ? request.id : undefined, message: (error as Error).message });
  }
});

function serve(request: Exclude<Request, { type: "load" }>): void {
  const { id } = request;
  const voice = voices.get(id);
  if (request.type === "idle") postMessage({ type: "idle", id, track: idleTrack(request.gestures) });
  else if (request.type === "start") voices.set(id, new Voice(core, request));
  else if (request.type === "style") voice?.setStyle(request.style);
  else if (request.type === "gestures") voice?.setGestures(request.gestures);
  else if (request.type === "articulation") voice?.setArticulation(request.articulation);
  else if (request.type === "audio") {
    if (voice) postMessage({ type: "frames", id, frames: animate(voice, request.pcm) });
  } else {
    voice?.close();
    voices.delete(id);
  }
}

function animate(voice: Voice, samples: Samples): WorkerFrame[] {
  const frames: WorkerFrame[] = [];
  voice.push(samples, ({ time, phone, viseme, pitch, energy, curves }) => {
    frames.push({ number: Math.round(time * FPS), phone, viseme, pitch, energy, values: curves.slice() });
  });
  return frames;
}

/** The track for silence. It is made without the recognizer, which would be most of the work. */
function idleTrack(gestures: Strengths): TrackJson {
  const voice = new Voice(core, { sampleRate: IDLE.sampleRate, gestures }, false);
  const frames = animate(voice, new Float32Array(IDLE.seconds * IDLE.sampleRate));
  voice.close();
  const curve = (index: number) => frames.map(({ values }) => values[index] ?? 0);
  return {
    format: "visemes-track",
    version: 1,
    duration: frames.length / FPS,
    fps: FPS,
    phones: [],
    words: [],
    curves: Object.fromEntries(core.names.curves.map((name, index) => [name, curve(index)])),
    pitch: frames.map(({ pitch }) => pitch),
    energy: frames.map(({ energy }) => energy),
  };
}
