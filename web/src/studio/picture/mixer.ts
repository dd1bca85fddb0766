import { Color, MathUtils, type PerspectiveCamera, type WebGLRenderer } from "three";

import { Stage } from "../../stage";
import { DrawPacer } from "../../ui/draw-pacer";
import type { Moment } from "../moment";
import { type Camera, CHARACTERS, castOf, type Picture, type Show } from "../show";
import { Backdrop } from "./backdrop";
import type { BackgroundFeed } from "./background-feed";
import { Figure } from "./figure";
import { ASPECT, cropCamera, viewOf } from "./projection";

/** Draws the characters, their shadows and what is behind them on one canvas. It throws without WebGL. */
export class Mixer {
  /** Each draws over the finished picture, so that a recording has it too. */
  readonly overlays = new Set<(renderer: WebGLRenderer) => void>();
  private readonly stage: Stage;
  private readonly pacer: DrawPacer;
  private readonly backdrop = new Backdrop();
  private readonly figures: Figure[];
  private show: Show | undefined;
  private feed: BackgroundFeed | undefined;
  private fixedLines: number | undefined;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.stage = new Stage(canvas);
    this.figures = CHARACTERS.map(() => new Figure(this.stage.renderer));
    this.stage.scene.add(this.backdrop, ...this.figures);
    this.pacer = new DrawPacer(canvas.getContext("webgl2") as WebGL2RenderingContext);
  }

  get camera(): PerspectiveCamera {
    return this.stage.camera;
  }

  get isLoading(): boolean {
    return this.figures.some((figure) => figure.isLoading);
  }

  /** Why a character of the show is not on stage. */
  get problem(): string {
    return this.figures.find((figure) => figure.problem)?.problem ?? "";
  }

  configure(show: Show, output: Picture["output"], feed: BackgroundFeed | undefined): void {
    [this.show, this.feed] = [show, feed];
    const [{ light }, cast] = [show, castOf(show)];
    this.stage.setLighting({
      exposure: light.brightness,
      tint: new Color(light.colour).toArray() as [number, number, number],
      azimuth: MathUtils.degToRad(light.direction),
      elevation: MathUtils.degToRad(light.elevation),
      ambient: light.fill,
      rim: light.rim,
    });
    this.backdrop.configure(output, show.picture.key_colour, feed, show.placement, cast[1]?.placement);
    for (const [index, figure] of this.figures.entries()) figure.configure(cast[index], light);
  }

  /** Sets the picture's height in pixels, which otherwise follows that of the canvas on the page. */
  fixLines(lines: number | undefined): void {
    this.fixedLines = lines;
    if (lines) this.stage.renderer.setSize(Math.round(lines * ASPECT), lines, false);
  }

  /** Takes a moment for each character. Returns false if it skipped the frame because the graphics are behind. */
  draw(moments: [Moment, Moment | undefined], camera: Camera, seconds: number): boolean {
    const { stage, show } = this;
    let hasDrawn = false;
    if (!show) return hasDrawn;
    this.pacer.pace(seconds, () => {
      const [{ picture }, { crop }] = [show, moments[0]];
      const lines = this.fixedLines ?? Math.min(picture.lines, Math.round(this.canvas.clientHeight * devicePixelRatio));
      stage.resolution = [Math.round(lines * ASPECT), lines];
      stage.setCamera(viewOf(camera));
      stage.update(seconds);
      for (const [index, figure] of this.figures.entries()) figure.update(moments[index], seconds);
      cropCamera(stage.camera, crop);
      this.backdrop.update(stage.camera, crop, this.feed);
      stage.draw();
      stage.renderer.autoClear = false;
      for (const overlay of this.overlays) overlay(stage.renderer);
      stage.renderer.autoClear = true;
      hasDrawn = true;
    });
    return hasDrawn;
  }
}
