// Soft light is summed for each vertex, and only the key light's highlight for each pixel. On a dense mesh with baked
// shade that looks as good as the full physical model, at a fraction of its cost in software WebGL.

export const vertexShader = /* glsl */ `
#include <common>
#include <lights_pars_begin>
#include <morphtarget_pars_vertex>
#include <skinning_pars_vertex>

uniform vec3 wrap;
uniform mat3 uvTransform;
uniform float sheen;
uniform vec3 exposure;
uniform int activeMorphCount;
#ifdef USE_MORPHTARGETS
  uniform vec2 activeMorphs[MORPHTARGETS_COUNT]; // index and weight
#endif

varying vec2 vUv;
varying float vAlpha;
varying vec3 vDiffuse;
varying vec3 vGlow;
varying vec3 vKey;
varying vec3 vHalfway;
varying vec3 vAxis; // the normal, or for hair the direction of its strands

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
  vUv = (uvTransform * vec3(uv, 1.0)).xy;
  #ifdef USE_COLOR_ALPHA
    vAlpha = color.a;
  #else
    vAlpha = 1.0;
  #endif
  vDiffuse = RECIPROCAL_PI * shade * (light + rim * pow4(open));
  vGlow = RECIPROCAL_PI * sheen * grazing * pow4(open) * (0.25 * light + rim);
  vKey = directionalLights[0].color * pow2(open) * saturate(dot(n, directionalLights[0].direction));
  vHalfway = normalize(directionalLights[0].direction + toEye);
  #ifdef HAIR
    vAxis = cross(n, mat3(toView) * tangent.xyz);
  #else
    vAxis = n;
  #endif
}`;

export const fragmentShader = /* glsl */ `
uniform sampler2D map;
uniform sampler2D roughnessMap;
uniform float roughness;
uniform vec3 creases;
uniform vec3 base;
uniform vec3 specular;

varying vec2 vUv;
varying float vAlpha;
varying vec3 vDiffuse;
varying vec3 vGlow;
varying vec3 vKey;
varying vec3 vHalfway;
varying vec3 vAxis;

void main() {
  vec4 texel = vec4(1.0);
  #ifdef TEXTURED
    texel = texture(map, vUv);
    texel.rgb *= texel.rgb * (0.75 + 0.25 * texel.rgb); // close to the sRGB curve
  #endif
  vec3 albedo = texel.rgb * base;
  float alignment = dot(normalize(vAxis), vHalfway);

  #ifdef HAIR
    // Kajiya and Kay (1989), with each strand's band moved by its brightness: a pale glint and a broad, coloured one.
    float shifted = alignment + 0.3 * (texel.g - 0.5);
    float glint = max(0.0, 1.0 - 22.0 * shifted * shifted);
    float glow = max(0.0, 1.0 - 5.0 * (shifted + 0.14) * (shifted + 0.14));
    vec3 highlight = texel.g * (specular * 0.075 * (0.2 + sqrt(base)) * glint * glint + 0.3 * base * glow * glow);
  #else
    float spread = roughness;
    #ifdef ROUGHNESS_TEXTURED
      vec3 detail = texture(roughnessMap, vUv).rgb;
      spread *= detail.g;
      // Red is the shade of the creases, and blue says which expression makes them.
      float depth = dot(creases, max(1.0 - abs(2.0 * detail.b - vec3(0.0, 1.0, 2.0)), 0.0));
      float crease = depth * (detail.r / 0.7 - 1.0);
      albedo *= 1.0 + crease * vec3(1.15, 1.4, 1.45);
      spread -= 0.3 * crease;
    #endif
    // The GGX distribution, times the reflectance of a dielectric seen head on.
    spread *= spread;
    spread *= spread;
    float peak = 1.0 + min(alignment * alignment, 1.0) * (spread - 1.0);
    vec3 highlight = specular * 0.0035 * spread / (peak * peak);
  #endif

  gl_FragColor = vec4(albedo * vDiffuse + vKey * highlight + vGlow * sqrt(albedo), 1.0);
  #ifdef BLENDED
    gl_FragColor.a = vAlpha * texel.a;
  #endif
  #include <colorspace_fragment>
}`;
