import type { GLTFLoaderPlugin, GLTFParser } from "three/addons/loaders/GLTFLoader.js";

const GLOSSY = "KHR_materials_pbrSpecularGlossiness";

/** Prepares a file's JSON for three.js. Every index stays, since the rig table counts by them. */
export function tidy({ json }: GLTFParser): GLTFLoaderPlugin {
  // Only one scene is kept, since three.js would copy the nodes for a second. A file's own lights are removed too.
  if (json.scenes) Object.assign(json, { scenes: [json.scenes[json.scene ?? 0]], scene: 0 });
  json.animations = [];
  for (const node of json.nodes ?? []) delete node.extensions?.KHR_lights_punctual;

  // Older exporters wrote this kind of material, which three.js now draws as bare metal.
  for (const material of json.materials ?? []) {
    if (!material.extensions?.[GLOSSY] || material.pbrMetallicRoughness?.baseColorTexture) continue;
    const { diffuseFactor, diffuseTexture, glossinessFactor = 1 } = material.extensions[GLOSSY];
    material.pbrMetallicRoughness = {
      baseColorFactor: diffuseFactor,
      baseColorTexture: diffuseTexture,
      metallicFactor: 0,
      // The factor is often left at 1, for a map that is not used here.
      roughnessFactor: Math.max(0.6, 1 - glossinessFactor),
    };
  }
  return { name: "tidy" };
}
