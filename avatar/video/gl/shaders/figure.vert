#version 330 core

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec2 uv0;
layout(location = 4) in vec2 uv1;
layout(location = 5) in vec4 colour;
layout(location = 6) in vec4 joints;
layout(location = 7) in vec4 weights;

layout(std140) uniform Joints { mat3x4 joint[1024]; };
uniform mat4 toScreen;
uniform vec3 eye;

#ifdef PORTRAIT
// The page's portrait shader (web/src/stage/look/portrait-shader.ts), which explains the terms.
uniform vec3 lampDirection[4];
uniform vec3 lampColour[4];
uniform vec3 sky;
uniform vec3 ground;
uniform vec3 wrap;
uniform float sheen;
uniform vec3 exposure;
uniform vec4 base;
uniform vec3 specular;
uniform float roughness;
// As in standard.frag. A compressed model scales its coordinates this way.
struct Place { vec4 u; vec4 v; vec2 shift; };
uniform Place basePlace;

out vec4 vLight;
out vec2 vUv;
out vec4 vKey;
out vec3 vOffset;

const float RECIPROCAL_PI = 0.31830989;
float saturated(float x) { return clamp(x, 0.0, 1.0); }
float pow2(float x) { return x * x; }
float pow4(float x) { return pow2(x * x); }

void shade(vec3 n, vec3 toEye, vec3 across) {
  vec3 baked = exposure * colour.rgb;
  float open = min(1.0, dot(baked, vec3(0.5)));
  vec3 light = mix(ground, sky, 0.5 + 0.5 * n.y);
  vec3 rim = vec3(0.0);
  for (int i = 0; i < 4; i++) {
    float facing = dot(n, lampDirection[i]);
    float behind = saturated(-2.0 * dot(toEye, lampDirection[i]));
    light += lampColour[i] * clamp((facing + wrap) / (1.0 + wrap), 0.0, 1.0) * (1.0 - behind);
    rim += lampColour[i] * saturated(facing + 0.15) * behind;
  }
  rim *= saturated(1.0 + 5.0 * dot(n, toEye));
  vec3 glow = sheen * pow2(1.0 - saturated(dot(n, toEye))) * pow4(open) * (0.25 * light + rim);
  vLight = vec4(RECIPROCAL_PI * (base.rgb * baked * (light + rim * pow4(open)) + sqrt(base.rgb) * glow), colour.a);
  vec3 key = specular * lampColour[0] * pow2(open) * saturated(dot(n, lampDirection[0]));
  vec3 halfway = normalize(lampDirection[0] + toEye);
  vUv = vec4(uv0, uv1) * mat2x4(basePlace.u, basePlace.v) + basePlace.shift;
#ifdef CLOTH
  float spread = pow4(roughness);
  vLight.rgb += key * 0.0035 * spread / pow2(1.0 + pow2(dot(n, halfway)) * (spread - 1.0));
#elif defined(HAIR)
  vKey = vec4(key * (0.2 + sqrt(base.rgb)), dot(normalize(cross(n, across)), halfway));
#else
  vKey = vec4(key, 0.0);
  vOffset = n - halfway;
#endif
}
#else
out vec4 vUvs;
out vec4 vColour;
out vec3 vNormal;
out vec3 vToEye;
#endif

void main() {
#ifdef SKINNED
  mat3x4 toWorld = weights.x * joint[int(joints.x)] + weights.y * joint[int(joints.y)]
    + weights.z * joint[int(joints.z)] + weights.w * joint[int(joints.w)];
#else
  mat3x4 toWorld = joint[0];
#endif
  vec3 point = vec4(position, 1.0) * toWorld;
  vec3 outward = normalize(vec4(normal, 0.0) * toWorld);
  gl_Position = toScreen * vec4(point, 1.0);
#ifdef PORTRAIT
  shade(outward, normalize(eye - point), vec4(tangent.xyz, 0.0) * toWorld);
#else
  vUvs = vec4(uv0, uv1);
  vColour = colour;
  vNormal = outward;
  vToEye = eye - point;
#endif
}
