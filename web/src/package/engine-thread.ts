import { assetPathIsSet, assetUrl } from "../assets/paths";
import { modelUrl, wasmUrl } from "../engine/files";
import type { Reply, Request } from "./messages";

let shared: Promise<EngineThread> | undefined;

/** The one worker that all heads of a page share. */
export class EngineThread {
  private readonly listeners = new Map<number, (reply: Reply) => void>();
  private lastId = 0;

  /** After a failure, the next call tries again. */
  static open(): Promise<EngineThread> {
    shared ??= assetPathIsSet()
      .then(EngineThread.load)
      .catch((error) => {
        shared = undefined;
        throw error;
      });
    return shared;
  }

  private static load(): Promise<EngineThread> {
    return new Promise((resolve, reject) => {
      const script = assetUrl("engine.worker.js", () => new URL("./engine.worker.js", import.meta.url));
      const worker = new Worker(script.origin === location.origin ? script : loaderOf(script));
      const fail = (message: string) => {
        worker.terminate();
        reject(new Error(message));
      };
      worker.onerror = (event) => {
        event.preventDefault();
        fail(`${script}: cannot be run. Is it on your site, and does your content policy's worker-src allow it?`);
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.type === "ready") resolve(new EngineThread(worker, data.curves));
        if (data.type === "error") fail(data.message);
      };
      worker.postMessage({ type: "load", wasm: wasmUrl().href, model: modelUrl().href } satisfies Request);
    });
  }

  private constructor(
    private readonly worker: Worker,
    readonly curves: readonly string[],
  ) {
    worker.onerror = null;
    worker.onmessage = ({ data }) => this.listeners.get(data.id)?.(data);
  }

  /** Returns a new id, whose replies go to `listener` until `stop`. */
  start(listener: (reply: Reply) => void): number {
    this.listeners.set(++this.lastId, listener);
    return this.lastId;
  }

  send(request: Request): void {
    this.worker.postMessage(request);
  }

  stop(id: number): void {
    this.listeners.delete(id);
    this.send({ type: "stop", id });
  }
}

/** A page may not start a worker from another origin, such as a CDN, but a worker may load a script from there. */
function loaderOf(script: URL): string {
  return URL.createObjectURL(new Blob([`importScripts(${JSON.stringify(script.href)})`], { type: "text/javascript" }));
}
