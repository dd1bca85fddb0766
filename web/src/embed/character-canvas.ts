import { assetPathIsSet } from "../assets/paths";
import { type Shot, Stage } from "../stage";
import { packOf } from "../stage/loading/pack";
import type { Colours } from "../stage/look/colours";
import { DrawPacer } from "../ui/draw-pacer";
import type { Backend } from "./backend";

/** The character on a canvas of its own, drawn only while it is on screen. Throws without WebGL 2. */
export class CharacterCanvas {
  readonly canvas = document.createElement("canvas");
  private readonly stage = new Stage(this.canvas);
  private readonly gl = this.canvas.getContext("webgl2") as WebGL2RenderingContext;
  private readonly pacer = new DrawPacer(this.gl);
  private loading: Promise<unknown> | undefined;
  private isOnScreen = true;
  private isDisposed = false;
  private readonly observer = new IntersectionObserver((entries) => {
    this.isOnScreen = entries.at(-1)?.isIntersecting ?? true;
  });

  constructor(private readonly backend: Backend) {
    this.observer.observe(this.canvas);
  }

  /** Takes the `character` attribute. */
  load(name: string): Promise<void> {
    const loading = this.show(name);
    this.loading = loading.catch(() => {});
    return loading;
  }

  /** Waits for the character, and returns false if there is none. */
  async play(motion: string | null): Promise<boolean> {
    await this.loading;
    const { stage, backend } = this;
    const needsMotions = stage.character && !stage.motionPlayer();
    const motions = needsMotions ? await backend.motions?.() : undefined;
    return stage.motionPlayer(motions)?.play(motion) ?? false;
  }

  /** Where the middle of the face is in the viewport, and its height, in CSS pixels. */
  facePlace(): { x: number; y: number; height: number } | undefined {
    const { character, camera } = this.stage;
    if (!character) return;
    const { face, faceHeight } = character.proportions;
    const middle = face.clone().project(camera);
    const above = face
      .clone()
      .setY(face.y + faceHeight)
      .project(camera);
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [x, y] = [left + (width * (1 + middle.x)) / 2, top + (height * (1 - middle.y)) / 2];
    return { x, y, height: (height * (above.y - middle.y)) / 2 };
  }

  setColours(colours: Colours): void {
    this.stage.character?.setColours(colours);
  }

  setShot(shot: Shot): void {
    this.stage.setShot(shot);
  }

  draw(weights: Record<string, number>, seconds: number): void {
    if (!this.isOnScreen || !this.stage.character) return;
    this.pacer.pace(seconds, () => {
      this.stage.setPose(Object.keys(weights), Object.values(weights));
      this.stage.render(seconds);
    });
  }

  dispose(): void {
    this.isDisposed = true;
    this.observer.disconnect();
    this.stage.dispose();
    this.canvas.remove();
    // A page may have only so many contexts, and the browser is slow to collect them.
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }

  private async show(name: string): Promise<void> {
    await assetPathIsSet();
    const [source, before] = [this.backend.character(name), this.stage.character];
    if (this.isDisposed) return;
    await this.stage.load(source).catch((cause) => {
      if (source.rig) throw cause;
      const isForeign = new URL(source.model, document.baseURI).origin !== location.origin;
      const advice = isForeign && cause.cause instanceof TypeError ? " Another origin must also allow CORS." : "";
      throw new Error(`${source.model}: ${cause.message}${advice}`, { cause });
    });
    const { character } = this.stage;
    // A packed character holds its own motions.
    if (character && character !== before && !source.rig)
      this.stage.motionPlayer(packOf(character.parts.gltf.userData));
  }
}
