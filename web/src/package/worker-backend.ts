import { LiveFeed, MAX_BACKLOG_SECONDS } from "../animation/live-feed";
import type { Strengths, Style } from "../animation/performance";
import { Track } from "../animation/track";
import { assetUrl } from "../assets/paths";
import type { Backend, Engine, EngineInfo } from "../embed/backend";
import { FPS, GESTURES, MAX_STRENGTH } from "../engine/options";
import { EngineThread } from "./engine-thread";

type VoiceOptions = Parameters<Engine["startVoice"]>[0];

const RETRY_MILLISECONDS = 5_000;

/** One head's voice in the page's worker. */
class WorkerEngine implements Engine {
  readonly info: Promise<EngineInfo>;
  feed: LiveFeed | undefined;
  private thread: EngineThread | undefined;
  private voice: VoiceOptions | undefined;
  private id = 0;
  private sentSeconds = 0;
  private isClosed = false;

  constructor(private readonly onProblem: (message: string) => void) {
    this.info = new Promise((resolve) => this.open(resolve));
  }

  get isListening(): boolean {
    return this.feed !== undefined;
  }

  startVoice(voice: VoiceOptions): void {
    this.stopVoice();
    this.voice = voice;
    const { thread } = this;
    if (!thread) return;
    const feed = new LiveFeed(FPS);
    this.feed = feed;
    this.sentSeconds = 0;
    this.id = thread.start((reply) => {
      if (reply.type === "frames") for (const frame of reply.frames) feed.add({ ...frame, names: thread.curves });
      if (reply.type === "error") this.onProblem(reply.message);
    });
    const { sample_rate: sampleRate, delay, gestures } = voice;
    thread.send({ type: "start", id: this.id, sampleRate, delay, gestures });
  }

  setStyle(style: Style | null): void {
    this.thread?.send({ type: "style", id: this.id, style });
  }

  setGestures(gestures: Strengths): void {
    this.thread?.send({ type: "gestures", id: this.id, gestures });
  }

  setArticulation(articulation: number): void {
    this.thread?.send({ type: "articulation", id: this.id, articulation });
  }

  sendAudio(pcm: Int16Array<ArrayBuffer>): boolean {
    const { feed, voice } = this;
    if (!feed || !voice || this.sentSeconds - feed.position / FPS > voice.delay + MAX_BACKLOG_SECONDS) return false;
    this.sentSeconds += pcm.length / voice.sample_rate;
    // Posting a view would copy the whole of its buffer.
    this.thread?.send({ type: "audio", id: this.id, pcm: pcm.slice() });
    return true;
  }

  stopVoice(): void {
    if (this.feed) this.thread?.stop(this.id);
    this.voice = this.feed = undefined;
  }

  close(): void {
    this.isClosed = true;
    this.stopVoice();
  }

  /** Tries until it is closed, since a download may fail for a while. Each new cause is reported once. */
  private async open(onReady: (info: EngineInfo) => void, reported = ""): Promise<void> {
    if (this.isClosed) return;
    try {
      this.thread = await EngineThread.open();
    } catch (error) {
      const { message } = error as Error;
      if (message !== reported && !this.isClosed) this.onProblem(message);
      setTimeout(() => this.open(onReady, message), RETRY_MILLISECONDS);
      return;
    }
    if (this.voice) this.startVoice(this.voice);
    const strengths = Object.fromEntries(GESTURES.map((name) => [name, 1]));
    onReady({ curves: this.thread.curves, gestures: { default: strengths, max: MAX_STRENGTH } });
  }
}

async function idle(gestures: Strengths): Promise<Track> {
  const thread = await EngineThread.open();
  return new Promise((resolve, reject) => {
    const id = thread.start((reply) => {
      thread.stop(id);
      if (reply.type === "idle") resolve(new Track(reply.track));
      if (reply.type === "error") reject(new Error(reply.message));
    });
    thread.send({ type: "idle", id, gestures });
  });
}

/** The address of a packed character that comes with the package. */
export function builtInCharacter(name: "built-in" | "built-in-2" = "built-in"): URL {
  if (name === "built-in-2") return assetUrl("built-in-2.glb", () => new URL("./built-in-2.glb", import.meta.url));
  if (name !== "built-in") throw new RangeError("The name must be built-in or built-in-2.");
  return assetUrl("built-in.glb", () => new URL("./built-in.glb", import.meta.url));
}

/** The engine in a worker, and characters from `avatar pack`. */
export const workerBackend: Backend = {
  connect: (onProblem) => new WorkerEngine(onProblem),
  idle,
  character(name) {
    if (name === "built-in-2") return { model: builtInCharacter(name) };
    return { model: ["", "default", "built-in"].includes(name) ? builtInCharacter() : name };
  },
};
