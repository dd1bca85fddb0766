import { Color, MathUtils, type PerspectiveCamera, type WebGLRenderer } from "three";

import { characterSource, Stage } from "../stage";
import { DrawPacer } from "../ui/draw-pacer";
import { Backdrop } from "./backdrop";
import type { BackgroundFeed } from "./feed";
import type { Moment } from "./moment";
import { ASPECT, cropLens, pointOf, viewOf } from "./projection";
import { Shadow } from "./shadow";
import type { Camera, Picture, Show } from "./show";

const RETRY_MILLISECONDS = 3_000;

/** Draws the character, its shadow and what is behind them on one canvas. It throws without WebGL. */
export class Mixer {
  /** Why the show's character is not the one on stage. */
  problem = "";
  /** Each draws over the finished picture, so that a recording has it too. */
  readonly overlays = new Set<(renderer: WebGLRenderer) => void>();
  private readonly stage: Stage;
  private readonly pacer: DrawPacer;
  private readonly backdrop = new Backdrop();
  private readonly shadow = new Shadow();
  private show: Show | undefined;
  private feed: BackgroundFeed | undefined;
  private fixedLines: number | undefined;
  private retry = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.stage = new Stage(canvas);
    this.stage.scene.add(this.backdrop, this.shadow);
    this.pacer = new DrawPacer(canvas.getContext("webgl2") as WebGL2RenderingContext);
  }

  get lens(): PerspectiveCamera {
    return this.stage.lens;
  }

  get hasCharacter(): boolean {
    return this.stage.character !== undefined;
  }

  configure(show: Show, output: Picture["output"], feed: BackgroundFeed | undefined): void {
    const isRecast = show.character !== this.show?.character;
    [this.show, this.feed] = [show, feed];
    const { light, placement } = show;
    this.stage.setLighting({
      exposure: light.brightness,
      tint: new Color(light.colour).toArray() as [number, number, number],
      azimuth: MathUtils.degToRad(light.direction),
      elevation: MathUtils.degToRad(light.elevation),
      ambient: light.fill,
      rim: light.rim,
    });
    this.backdrop.configure(output, show.picture.key_colour, feed, placement);
    this.shadow.configure(light, placement);
    if (isRecast) this.cast(show.character);
  }

  /** Sets the picture's height in pixels, which otherwise follows that of the canvas on the page. */
  fixLines(lines: number | undefined): void {
    this.fixedLines = lines;
    if (lines) this.stage.renderer.setSize(Math.round(lines * ASPECT), lines, false);
  }

  /** Tells whether it drew, which it does not while the graphics are behind. */
  draw(moment: Moment, camera: Camera, seconds: number): boolean {
    const { stage, show } = this;
    let hasDrawn = false;
    if (!show) return hasDrawn;
    this.pacer.pace(seconds, () => {
      const { placement, picture } = show;
      const lines = this.fixedLines ?? Math.min(picture.lines, Math.round(this.canvas.clientHeight * devicePixelRatio));
      stage.resolution = [Math.round(lines * ASPECT), lines];
      const scale = placement.size / (stage.height || 1);
      stage.setPlacement({ position: pointOf(placement).toArray(), yaw: MathUtils.degToRad(placement.turn), scale });
      stage.setCamera(viewOf(camera));
      stage.setPose(moment.names, moment.values);
      stage.setBody(moment.body);
      stage.update(seconds);
      cropLens(stage.lens, moment.crop);
      this.backdrop.update(stage.lens, moment.crop, this.feed);
      this.shadow.visible = this.hasCharacter && show.light.shadow > 0;
      if (this.shadow.visible) this.shadow.update((name) => stage.character?.bone(name));
      stage.draw();
      stage.renderer.autoClear = false;
      for (const overlay of this.overlays) overlay(stage.renderer);
      stage.renderer.autoClear = true;
      hasDrawn = true;
    });
    return hasDrawn;
  }

  /** The character on stage stays until the next is ready. */
  private async cast(id: string): Promise<void> {
    clearTimeout(this.retry);
    const problem = await this.stage.load(characterSource(id)).then(
      () => "",
      (error: Error) => error.message,
    );
    if (id !== this.show?.character) return;
    this.problem = problem;
    if (problem) this.retry = setTimeout(() => this.cast(id), RETRY_MILLISECONDS);
  }
}
