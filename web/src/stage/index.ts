import { type PerspectiveCamera, Scene, WebGLRenderer } from "three";

import type { Motions } from "../animation/motion";
import { type Shot, ShotCamera, type View } from "./camera";
import type { Character } from "./character";
import { loadCharacter } from "./loading/load";
import { type CharacterSource, characterSource } from "./loading/source";
import { type Lighting, StudioLights } from "./look/lights";
import { MotionPlayer } from "./rig/motion-player";
import type { BodyPose, RigTable } from "./rig/rig-table";

export type { BodyPose, CharacterSource, Lighting, RigTable, Shot, View };
export { characterSource };

// Denser screens cost fill rate and show no more of a face.
const MAX_PIXEL_RATIO = 2;

/** Draws one character on a transparent canvas, at the canvas's CSS size. */
export class Stage {
  readonly renderer: WebGLRenderer;
  readonly scene = new Scene();
  /** Pixels across and down, in place of those that the canvas covers on the page. */
  resolution: readonly [number, number] | undefined;
  private readonly shots = new ShotCamera();
  private readonly lights = new StudioLights();
  private shown: Character | undefined;
  private player: MotionPlayer | undefined;
  private latestLoad = 0;
  private isVisible = false;

  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true, antialias: true });
    this.scene.add(this.lights);
  }

  get camera(): PerspectiveCamera {
    return this.shots.camera;
  }

  get character(): Character | undefined {
    return this.shown;
  }

  /** Whether the camera needs more pictures to reach its shot. */
  get isGliding(): boolean {
    return this.shots.isGliding;
  }

  /** Replaces the character. If the file cannot be loaded, the one on stage stays. The last call wins. */
  async load(source: CharacterSource): Promise<void> {
    const thisLoad = ++this.latestLoad;
    const character = await loadCharacter(source, this.renderer);
    if (thisLoad !== this.latestLoad) {
      character.dispose();
      return;
    }
    this.clear();
    this.shown = character;
    this.scene.add(character.root);
    this.shots.aimAt(character.proportions);
  }

  /** Gives the character on stage the table of another mapping. */
  setRig(table: RigTable): void {
    if (!this.shown) return;
    this.shown.setTable(table);
    this.shots.aimAt(this.shown.proportions, { glide: true });
  }

  setShot(shot: Shot): void {
    this.shots.setShot(shot);
  }

  /**
   * Returns the player of the character on stage, and makes it from `motions` at the first call. Until then the
   * character stands and breathes. During a motion, the shot widens to keep the hands and the head in view.
   */
  motionPlayer(motions?: Motions): MotionPlayer | undefined {
    const { shown } = this;
    if (shown && motions) {
      this.player ??= new MotionPlayer(shown.table, motions, (poses) => {
        const reach = shown.reach(poses);
        this.shots.include(reach.isEmpty() ? undefined : reach);
      });
    }
    return this.player;
  }

  /** Overrides the shot, until it is called with nothing. */
  setCamera(view: View | undefined): void {
    this.shots.view = view;
  }

  /** A field that is left out keeps its default. */
  setLighting(lighting: Lighting): void {
    this.lights.set(lighting);
  }

  /** Takes curves by name; the head's are in radians. A curve left out is 0, and an unknown one is ignored. */
  setPose(names: readonly string[], values: ArrayLike<number>): void {
    this.shown?.setPose(names, values);
  }

  /** Draws a picture. `seconds` is any steady clock, and drives breathing, springs and camera moves. */
  render(seconds: number): void {
    this.update(seconds);
    this.draw();
  }

  /** The first half of `render`: moves everything. */
  update(seconds: number): void {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    this.isVisible = clientWidth > 0 && clientHeight > 0;
    if (!this.isVisible) return;
    this.resize(clientWidth, clientHeight);
    const [width, height] = this.resolution ?? [clientWidth, clientHeight];
    this.shots.update(seconds, width / height);
    // The lights go half way round with the camera, so that a profile is lit and still has form.
    this.lights.rotation.y = this.shots.azimuth / 2;
    this.shown?.update(seconds, this.player?.pose());
  }

  /** The second half of `render`. */
  draw(): void {
    if (this.isVisible) this.renderer.render(this.scene, this.camera);
  }

  dispose(): void {
    this.latestLoad++;
    this.clear();
    this.renderer.dispose();
  }

  private clear(): void {
    this.player?.play(null);
    this.shown?.dispose();
    this.shown = this.player = undefined;
  }

  private resize(cssWidth: number, cssHeight: number): void {
    const ratio = Math.min(window.devicePixelRatio, MAX_PIXEL_RATIO);
    const [width, height] = this.resolution ?? [Math.round(cssWidth * ratio), Math.round(cssHeight * ratio)];
    const canvas = this.renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) this.renderer.setSize(width, height, false);
  }
}
