import type { Pose } from "../animation/performance";
import { characterSource, Stage } from "../stage";
import { setText } from "./dom";
import { DrawPacer } from "./draw-pacer";

const MESSAGES = {
  loading: ["Loading the character…", ""],
  ready: ["", ""],
  "no-webgl": [
    "This browser cannot draw 3D",
    "Turn on graphics acceleration in its settings, or try another browser. Everything else still works.",
  ],
  failed: ["The character did not load", "Check that the server is running, then reload the page."],
  interrupted: ["The graphics card was reset", "The character should be back in a moment. If not, reload the page."],
} as const;

/** The character in a `.figure`, which holds its canvas and a `.stand-in` for when it cannot be drawn. */
export class Portrait {
  /** Called when the canvas can be drawn on, and is empty. */
  onReady: () => void = () => {};
  readonly stage: Stage | undefined;
  private readonly pacer: DrawPacer | undefined;
  private latestLoad = 0;

  /** With an `id` of null, it waits for `load`. */
  constructor(
    private readonly root: HTMLElement,
    id: string | null = "default",
  ) {
    const canvas = root.querySelector("canvas") as HTMLCanvasElement;
    try {
      this.stage = new Stage(canvas);
    } catch {
      this.show("no-webgl");
      return;
    }
    this.pacer = new DrawPacer(canvas.getContext("webgl2") as WebGL2RenderingContext);
    canvas.addEventListener("webglcontextlost", () => this.show("interrupted"));
    canvas.addEventListener("webglcontextrestored", () => this.show("ready"));
    if (id !== null) this.load(id).catch(console.error);
  }

  /** Shows one of the server's characters. If that fails, the one that is there stays. The last call wins. */
  async load(id: string): Promise<void> {
    if (!this.stage) return;
    const thisLoad = ++this.latestLoad;
    this.show("loading");
    try {
      await this.stage.load(characterSource(id));
    } finally {
      if (thisLoad === this.latestLoad) this.show(this.stage.character ? "ready" : "failed");
    }
  }

  get isReady(): boolean {
    return this.root.dataset.state === "ready";
  }

  /** Returns false if it skipped the frame because the graphics are behind. */
  draw({ names, values }: Pose, seconds: number): boolean {
    let hasDrawn = false;
    if (!this.isReady) return hasDrawn;
    this.pacer?.pace(seconds, () => {
      this.stage?.setPose(names, values);
      this.stage?.render(seconds);
      hasDrawn = true;
    });
    return hasDrawn;
  }

  private show(state: keyof typeof MESSAGES): void {
    this.root.dataset.state = state;
    setText(this.root.querySelector(".stand-in strong") as Element, MESSAGES[state][0]);
    setText(this.root.querySelector(".stand-in p") as Element, MESSAGES[state][1]);
    if (state === "ready") this.onReady();
  }
}
