import { type Material, MeshStandardMaterial, ShaderChunk } from "three";

const LAMP = "getDirectionalLightInfo( directionalLight, directLight );";
// Nothing casts shadows, so at full strength the lamps behind would grey dark hair and shine inside the mouth.
const DIM_FROM_BEHIND =
  "directLight.color *= 1.0 - 0.75 * saturate(-2.0 * dot(geometryViewDir, directLight.direction));";
// With nothing to reflect, metal is black. Reflecting the hemisphere light is far cheaper than an environment map.
const MIRROR_THE_SKY = /* glsl */ `
  vec3 mirrored = reflect(-geometryViewDir, geometryNormal);
  float brightness = 0.25 + 0.5 * smoothstep(-0.4, 0.6, mirrored.y);
  radiance += metalnessFactor * brightness * getHemisphereLightIrradiance(hemisphereLights[0], mirrored);`;

/** Fits a glTF material to the studio's lights, which have neither shadows nor surroundings. */
export function suitToStudio(material: Material): void {
  if (!(material instanceof MeshStandardMaterial)) return;
  material.onBeforeCompile = (shader) => {
    shader.fragmentShader = shader.fragmentShader.replace(
      "#include <lights_fragment_begin>",
      ShaderChunk.lights_fragment_begin.replace(LAMP, LAMP + DIM_FROM_BEHIND) + MIRROR_THE_SKY,
    );
  };
}
