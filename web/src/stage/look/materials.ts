import {
  Color,
  LinearMipmapNearestFilter,
  MathUtils,
  Matrix3,
  type Mesh,
  MeshPhysicalMaterial,
  MeshStandardMaterial,
  NoColorSpace,
  ShaderMaterial,
  UniformsLib,
  UniformsUtils,
  Vector3,
} from "three";
import type { GLTFParser } from "three/addons/loaders/GLTFLoader.js";

import { fragmentShader, vertexShader } from "./portrait-shader";

/** How far past the terminator red, green and blue light reach, and how much a surface glows at its edges. */
const SURFACES = new Map([
  ["skin", { wrap: new Vector3(0.3, 0.15, 0.12), sheen: 0.22 }],
  ["hair", { wrap: new Vector3(0.4, 0.4, 0.4), sheen: 0.5 }],
  ["cloth", { wrap: new Vector3(0.1, 0.1, 0.1), sheen: 0.6 }],
  ["eye", { wrap: new Vector3(0.9, 0.9, 0.9), sheen: 0 }],
  ["mouth", { wrap: new Vector3(0.5, 0.42, 0.38), sheen: 0 }],
]);

/** Stands in for a glTF material whose `extras.surface` names one of SURFACES. */
export class PortraitMaterial extends ShaderMaterial {
  readonly color = new Color();
  private readonly exposure = new Vector3(1, 1, 1);
  private readonly creases = new Vector3();

  /** Gives a mesh this material if its own asks for it. */
  static adopt(mesh: Mesh, associations: GLTFParser["associations"]): PortraitMaterial | undefined {
    const source = mesh.material;
    if (!(source instanceof MeshStandardMaterial) || !mesh.geometry.hasAttribute("color")) return undefined;
    const surface = SURFACES.get(source.userData.surface);
    if (!surface) return undefined;

    const material = new PortraitMaterial({ vertexShader, fragmentShader, lights: true, vertexColors: true });
    const specular =
      source instanceof MeshPhysicalMaterial
        ? source.specularColor.clone().multiplyScalar(source.specularIntensity)
        : new Color();
    const activeMorphs = new Float32Array(2 * (mesh.morphTargetInfluences?.length ?? 0));
    const activeMorphCount = { value: 0 };
    if (source.map) {
      // Software WebGL would decode each of the texels that it filters, so the shader decodes their mean.
      source.map.colorSpace = NoColorSpace;
      source.map.minFilter = LinearMipmapNearestFilter;
    }
    if (source.roughnessMap) source.roughnessMap.minFilter = LinearMipmapNearestFilter;
    // A packer such as gltfpack rescales the coordinates, and drops tangents that no normal map needs.
    source.map?.updateMatrix();
    const hasStrands = source.userData.surface === "hair" && mesh.geometry.hasAttribute("tangent");
    material.userData = source.userData;
    material.color.copy(source.color);
    associations.set(material, associations.get(source) ?? {});
    // In software WebGL, slivers seen edge on (the inside of the cheeks) would otherwise speckle what covers them.
    material.polygonOffset = true;
    material.polygonOffsetFactor = 1;
    material.side = source.side;
    material.transparent = source.transparent;
    material.depthWrite = source.depthWrite;
    material.defines = {
      BLENDED: source.transparent,
      CLOTH: source.userData.surface === "cloth",
      HAIR: hasStrands,
      USE_TANGENT: hasStrands,
      TEXTURED: source.map !== null,
      ROUGHNESS_TEXTURED: source.roughnessMap !== null,
    };
    material.uniforms = {
      ...UniformsUtils.clone(UniformsLib.lights),
      wrap: { value: surface.wrap },
      sheen: { value: surface.sheen },
      base: { value: material.color },
      map: { value: source.map },
      uvTransform: { value: source.map?.matrix ?? new Matrix3() },
      roughnessMap: { value: source.roughnessMap },
      roughness: { value: source.roughness },
      specular: { value: specular },
      exposure: { value: material.exposure },
      creases: { value: material.creases },
      activeMorphs: { value: activeMorphs },
      activeMorphCount,
    };
    // Most morphs are 0 at any moment, so the shader is given a list of the others.
    material.onBeforeRender = () => {
      let count = 0;
      mesh.morphTargetInfluences?.forEach((weight, index) => {
        if (weight > 0.002) activeMorphs.set([index, weight], 2 * count++);
      });
      activeMorphCount.value = count;
    };
    mesh.material = material;
    return material;
  }

  /** Shows what morphs cannot. As `face_uniforms` in avatar/video/gl/material_settings.py. */
  setFace(curve: (name: string) => number): void {
    const both = (name: string) => (curve(`${name}Left`) + curve(`${name}Right`)) / 2;
    if (this.userData.surface === "mouth") {
      // Rounded lips shade the teeth and tongue, and "oo" reads by that dark hole. What light is left is red.
      const light = 1 - 0.85 * MathUtils.smoothstep(curve("mouthPucker"), 0.25, 0.95);
      this.exposure.set(light, light ** 1.25, light ** 1.4);
    }
    if (this.userData.creases === true) {
      const smile = both("mouthSmile") + 0.4 * both("cheekSquint") + 0.3 * both("noseSneer");
      const raise = 0.65 * curve("browInnerUp") + 0.5 * both("browOuterUp");
      this.creases.set(smile, both("browDown") + 0.3 * both("noseSneer"), raise).clampScalar(0, 1);
    }
  }
}
