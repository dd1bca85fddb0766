// Soft light is summed for each vertex, and only the key light's highlight for each pixel. On a dense mesh with baked
// shade that looks as good as the full physical model, at a fraction of its cost in software WebGL.

// In software WebGL, each varying costs time for every triangle and every pixel, so there are few.
const varyings = /* glsl */ `
varying vec4 vLight; // soft light, and alpha
#if defined(TEXTURED) || defined(ROUGHNESS_TEXTURED)
  varying vec2 vUv;
#endif
#ifndef CLOTH
  varying vec4 vKey; // the highlight's colour, and for hair the cosine between its strands and the halfway vector
  #ifndef HAIR
    varying vec3 vOffset; // from the halfway vector to the normal
  #endif
#endif
`;

export const vertexShader = /* glsl */ `
#include <common>
#include <lights_pars_begin>
#include <morphtarget_pars_vertex>
#include <skinning_pars_vertex>

uniform vec3 wrap;
uniform mat3 uvTransform;
uniform float sheen;
uniform vec3 exposure;
uniform vec3 base;
uniform vec3 specular;
uniform float roughness;
uniform int activeMorphCount;
#ifdef USE_MORPHTARGETS
  uniform vec2 activeMorphs[MORPHTARGETS_COUNT]; // index and weight
#endif
${varyings}
void main() {
  vec3 point = position;
  vec3 outward = normal;
  #ifdef USE_MORPHTARGETS
    for (int i = 0; i < activeMorphCount; i++) {
      vec2 morph = activeMorphs[i];
      point += morph.y * getMorph(gl_VertexID, int(morph.x), 0).xyz;
      outward += morph.y * getMorph(gl_VertexID, int(morph.x), 1).xyz;
    }
  #endif

  mat4 toView = modelViewMatrix;
  #ifdef USE_SKINNING
    mat4 skin = skinWeight.x * getBoneMatrix(skinIndex.x);
    if (skinWeight.x < 1.0) {
      for (int i = 1; i < 4; i++) skin += skinWeight[i] * getBoneMatrix(skinIndex[i]);
    }
    toView = toView * bindMatrixInverse * skin * bindMatrix;
  #endif
  vec4 inView = toView * vec4(point, 1.0);
  gl_Position = projectionMatrix * inView;

  vec3 n = normalize(mat3(toView) * outward);
  vec3 toEye = normalize(-inView.xyz);
  vec3 shade = exposure * color.rgb;
  float open = min(1.0, dot(shade, vec3(0.5)));
  float grazing = pow2(1.0 - saturate(dot(n, toEye)));
  vec3 light = getHemisphereLightIrradiance(hemisphereLights[0], n);
  vec3 rim = vec3(0.0);
  for (int i = 0; i < NUM_DIR_LIGHTS; i++) {
    DirectionalLight lamp = directionalLights[i];
    float facing = dot(n, lamp.direction);
    // Nothing casts shadows, so baked shade has to keep the lamps behind her off her face.
    float behind = saturate(-2.0 * dot(toEye, lamp.direction));
    light += lamp.color * saturate((facing + wrap) / (1.0 + wrap)) * (1.0 - behind);
    rim += lamp.color * saturate(facing + 0.15) * behind;
  }
  // The back of a card or a collar faces those lamps, and is lit by neither.
  rim *= saturate(1.0 + 5.0 * dot(n, toEye));
  vec3 glow = sheen * grazing * pow4(open) * (0.25 * light + rim);
  vLight = vec4(RECIPROCAL_PI * (base * shade * (light + rim * pow4(open)) + sqrt(base) * glow), 1.0);
  #ifdef USE_COLOR_ALPHA
    vLight.a = color.a;
  #endif
  #if defined(TEXTURED) || defined(ROUGHNESS_TEXTURED)
    vUv = (uvTransform * vec3(uv, 1.0)).xy;
  #endif
  vec3 key = specular * directionalLights[0].color * pow2(open) * saturate(dot(n, directionalLights[0].direction));
  vec3 halfway = normalize(directionalLights[0].direction + toEye);
  #ifdef CLOTH
    float spread = pow4(roughness);
    vLight.rgb += key * 0.0035 * spread / pow2(1.0 + pow2(dot(n, halfway)) * (spread - 1.0));
  #elif defined(HAIR)
    vKey = vec4(key * (0.2 + sqrt(base)), dot(normalize(cross(n, mat3(toView) * tangent.xyz)), halfway));
  #else
    vKey = vec4(key, 0.0);
    vOffset = n - halfway;
  #endif
}`;

export const fragmentShader = /* glsl */ `
uniform sampler2D map;
uniform sampler2D roughnessMap;
uniform float roughness;
uniform vec3 creases;
${varyings}
void main() {
  vec4 texel = vec4(1.0);
  #ifdef TEXTURED
    #if defined(HAIR) || defined(BLENDED)
      // Strands lie at a slant to the eye, where the usual mip level blurs them away.
      texel = texture(map, vUv, -1.0);
    #else
      texel = texture(map, vUv);
    #endif
    texel.rgb *= texel.rgb * (0.75 + 0.25 * texel.rgb); // close to the sRGB curve
  #endif
  vec3 light = texel.rgb * vLight.rgb;

  #ifdef HAIR
    // Kajiya and Kay (1989), with each strand's band moved by its brightness: a pale glint and a broad, coloured one.
    float shifted = vKey.w + 0.3 * (texel.g - 0.5);
    float glint = max(0.0, 1.0 - 22.0 * shifted * shifted);
    float glow = max(0.0, 1.0 - 5.0 * (shifted + 0.14) * (shifted + 0.14));
    light += 0.2 * texel.g * glint * glint * vKey.rgb + 0.45 * glow * glow * light;
  #elif !defined(CLOTH)
    float spread = roughness;
    #ifdef ROUGHNESS_TEXTURED
      vec3 detail = texture(roughnessMap, vUv).rgb;
      // Red is the shade of the creases, and blue says which expression makes them.
      float depth = dot(creases, max(1.0 - abs(2.0 * detail.b - vec3(0.0, 1.0, 2.0)), 0.0));
      float crease = depth * (detail.r / 0.7 - 1.0);
      light *= 1.0 + crease * vec3(1.15, 1.4, 1.45);
      spread = spread * detail.g - 0.3 * crease;
    #endif
    // GGX times the reflectance of a dielectric seen head on, and a broad sheen that gives dark skin its form.
    float alignment = max(0.0, 1.0 - 0.5 * dot(vOffset, vOffset));
    spread *= spread;
    spread *= spread;
    float peak = 1.0 + alignment * alignment * (spread - 1.0);
    float broad = max(0.0, 3.0 * alignment - 2.0);
    light += vKey.rgb * (0.003 * spread / (peak * peak) + 0.009 * broad * broad);
  #endif

  gl_FragColor = vec4(light, 1.0);
  #ifdef BLENDED
    gl_FragColor.a = vLight.a * texel.a;
  #endif
  #include <colorspace_fragment>
}`;
