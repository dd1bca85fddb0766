// The npm package's "talking-avatar/three". It uses the page's own copy of three.js.
import type { GLTF } from "three/addons/loaders/GLTFLoader.js";
import { packOf } from "../stage/loading/pack";
import { Parts } from "../stage/loading/parts";
import { MotionPlayer } from "../stage/rig/motion-player";
import { Rig } from "../stage/rig/rig";
import { Signals } from "../stage/rig/signals";

/** Moves a character of `avatar pack` in your own scene. Its materials, size and place stay yours. */
export class CharacterRig {
  readonly #signals: Signals;
  readonly #rig: Rig;
  readonly #body: MotionPlayer;

  /** Takes what a GLTFLoader gave. With `body: false`, only the face and the head move, for your own animations. */
  static async create(gltf: GLTF, { body = true } = {}): Promise<CharacterRig> {
    return new CharacterRig(new Parts(gltf, await gltf.parser.getDependencies("node")), body);
  }

  private constructor(parts: Parts, movesBody: boolean) {
    const pack = packOf(parts.gltf.userData);
    const { rig } = pack;
    this.#signals = new Signals(rig);
    this.#rig = new Rig(parts, movesBody ? rig : { ...rig, skeleton: { ...rig.skeleton, nodes: [], hips: null } });
    this.#body = new MotionPlayer(rig, pack);
  }

  /** Call it before each picture, with a frame's `weights` or with those of `Face.update`. A curve left out is 0. */
  update(weights: Readonly<Record<string, number>>): void {
    this.#signals.set(Object.keys(weights), Object.values(weights));
    this.#rig.apply(this.#signals.values, this.#body.pose());
  }

  /** The names that `play` takes. */
  get motions(): string[] {
    return this.#body.names;
  }

  /** Plays a motion, or with null, stops one. Returns true once it has ended, or false if another took its place. */
  play(motion: string | null): Promise<boolean> {
    return this.#body.play(motion);
  }
}
