// What a VRM adds to glTF in looks and motion. Its expressions, gaze and humanoid reach us through the rig's table.
import {
  type MToonMaterial,
  VRMLoaderPlugin,
  type VRMNodeConstraintManager,
  type VRMSpringBoneManager,
} from "@pixiv/three-vrm";
import { type Object3D, Vector3 } from "three";
import type { GLTF, GLTFParser } from "three/addons/loaders/GLTFLoader.js";

// Springs that are stepped by more than this overshoot.
const MAX_STEP_SECONDS = 1 / 20;
// After a longer gap, such as a hidden tab's, the pose has jumped and hair would fly.
const RESET_SECONDS = 0.5;
const worldScale = new Vector3();

export function vrmPlugin(parser: GLTFParser): VRMLoaderPlugin {
  // These plugins are not needed, and they would refuse a file for a missing bone or an unknown licence.
  const skipped = { afterRoot: async () => {} } as never;
  return new VRMLoaderPlugin(parser, {
    metaPlugin: skipped,
    humanoidPlugin: skipped,
    expressionPlugin: skipped,
    lookAtPlugin: skipped,
    firstPersonPlugin: skipped,
  });
}

/** Spring bones, constraints and toon materials. */
export class VrmExtras {
  private readonly springs: VRMSpringBoneManager | undefined;
  private readonly constraints: VRMNodeConstraintManager | undefined;
  private readonly materials: MToonMaterial[];
  private readonly root: Object3D;
  private lastSeconds = -Infinity;
  private scale = 1;

  constructor({ scene, userData }: GLTF) {
    this.root = scene;
    this.springs = userData.vrmSpringBoneManager;
    this.constraints = userData.vrmNodeConstraintManager;
    this.materials = userData.vrmMToonMaterials ?? [];
    for (const material of this.materials) {
      // MToon adds its shade colour once for each lamp, so with the fill and the rims a face would burn out.
      material.fragmentShader = material.fragmentShader.replace("i < NUM_DIR_LIGHTS;", "i < 1;");
    }
  }

  update(seconds: number): void {
    const elapsed = seconds - this.lastSeconds;
    this.lastSeconds = seconds;
    const step = Math.max(0, Math.min(elapsed, MAX_STEP_SECONDS));
    this.constraints?.update();
    if (this.rescale() || Math.abs(elapsed) > RESET_SECONDS) {
      for (const { bone } of this.springs?.joints ?? []) bone.updateWorldMatrix(true, false);
      this.springs?.reset();
    }
    this.springs?.update(step);
    for (const material of this.materials) material.update(step);
  }

  /** Springs work in the world's lengths, so they have to grow with the character. Returns whether they did. */
  private rescale(): boolean {
    const ratio = this.root.getWorldScale(worldScale).y / this.scale;
    if (!this.springs || ratio <= 0 || Math.abs(ratio - 1) < 1e-3) return false;
    this.scale *= ratio;
    for (const { settings } of this.springs.joints) {
      settings.stiffness *= ratio;
      settings.gravityPower *= ratio;
      settings.hitRadius *= ratio;
    }
    for (const { shape } of this.springs.colliders) if ("radius" in shape) shape.radius = Number(shape.radius) * ratio;
    return true;
  }
}
