import { type PerspectiveCamera, Vector3 } from "three";

import type { StudioLink } from "../../../studio/link";
import { pointOf } from "../../../studio/picture/projection";
import type { Program } from "../../../studio/program";
import type { Spot } from "../../../studio/show";
import { byId } from "../../../ui/dom";

const GRID_METRES = 4;
const NEAREST = -0.1;

/** Marks over the preview that never go on air: the floor, and the presenter's eyes. */
export class Guides {
  private readonly canvas = byId<HTMLCanvasElement>("guides");
  private readonly context = this.canvas.getContext("2d") as CanvasRenderingContext2D;

  constructor(
    private readonly link: StudioLink,
    program: Program,
  ) {
    const { canvas } = this;
    const camera = program.mixer?.camera;
    if (!camera) return;
    program.afterDrawing.add(() => canvas.hidden || this.draw(camera));
  }

  /** The guides show only with the tabs that need them, so that a stray click during a show moves nothing. */
  showFor(tab: string): void {
    this.canvas.dataset.mode = tab;
    this.canvas.hidden = tab !== "figure" && tab !== "lens";
  }

  private draw(camera: PerspectiveCamera): void {
    const { canvas, context } = this;
    const show = this.link.settings?.show;
    if (!show) return;
    const ratio = devicePixelRatio;
    [canvas.width, canvas.height] = [ratio * canvas.clientWidth, ratio * canvas.clientHeight];
    const line = (from: Spot, to: Spot) => {
      const [a, b] = [from, to].map((spot) => pointOf(spot).applyMatrix4(camera.matrixWorldInverse)) as [
        Vector3,
        Vector3,
      ];
      if (a.z > NEAREST && b.z > NEAREST) return;
      // What is behind the camera would come out mirrored.
      const cut = new Vector3().lerpVectors(a, b, (NEAREST - a.z) / (b.z - a.z));
      [a, b].forEach((end, at) => {
        const { x, y } = (end.z > NEAREST ? cut : end).applyMatrix4(camera.projectionMatrix);
        context[at ? "lineTo" : "moveTo"](((1 + x) * canvas.width) / 2, ((1 - y) * canvas.height) / 2);
      });
    };
    const stroke = (colour: string, width: number) => {
      Object.assign(context, { strokeStyle: colour, lineWidth: width * ratio });
      context.stroke();
      context.beginPath();
    };
    const { placement, presenter } = show;
    const [x, y, height] = [Math.round(placement.x), Math.round(placement.y), 0];
    for (let step = -GRID_METRES; step <= GRID_METRES; step++) {
      line({ x: x + step, y: y - GRID_METRES, height }, { x: x + step, y: y + GRID_METRES, height });
      line({ x: x - GRID_METRES, y: y + step, height }, { x: x + GRID_METRES, y: y + step, height });
    }
    stroke("rgb(121 205 245 / 0.5)", 1);
    if (canvas.dataset.mode !== "figure") return;
    line({ ...presenter, height }, presenter);
    line({ ...presenter, x: presenter.x - 0.08 }, { ...presenter, x: presenter.x + 0.08 });
    stroke("#ffb078", 1.5);
    const eyes = pointOf(presenter).project(camera);
    Object.assign(context, { font: `600 ${12 * ratio}px Inter`, textAlign: "center", fillStyle: "#ffb078" });
    if (eyes.z < 1)
      context.fillText("Presenter", ((1 + eyes.x) * canvas.width) / 2, ((1 - eyes.y) * canvas.height) / 2 - 8 * ratio);
  }
}
