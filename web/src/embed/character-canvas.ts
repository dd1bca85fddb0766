import type { Pose } from "../animation/performance";
import { serverUrl } from "../api/server";
import { characterSource, type Shot, Stage } from "../stage";
import { DrawPacer } from "../ui/draw-pacer";

/** The character on a canvas of its own, drawn only while it is on screen. Throws without WebGL 2. */
export class CharacterCanvas {
  readonly canvas = document.createElement("canvas");
  private readonly stage = new Stage(this.canvas);
  private readonly gl = this.canvas.getContext("webgl2") as WebGL2RenderingContext;
  private readonly pacer = new DrawPacer(this.gl);
  private isOnScreen = true;
  private readonly observer = new IntersectionObserver((entries) => {
    this.isOnScreen = entries.at(-1)?.isIntersecting ?? true;
  });

  constructor() {
    this.observer.observe(this.canvas);
  }

  load(id: string): Promise<void> {
    return this.stage.load(characterSource(id, serverUrl("")));
  }

  setShot(shot: Shot): void {
    this.stage.setShot(shot);
  }

  draw({ names, values }: Pose, seconds: number): void {
    if (!this.isOnScreen || !this.stage.character) return;
    this.pacer.pace(seconds, () => {
      this.stage.setPose(names, values);
      this.stage.render(seconds);
    });
  }

  dispose(): void {
    this.observer.disconnect();
    this.stage.dispose();
    this.canvas.remove();
    // A page may have only so many contexts, and the browser is slow to collect them.
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
