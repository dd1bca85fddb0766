#version 330 core

// glTF's metallic-roughness and unlit materials, and the two tones of VRM's MToon.

// A texture's coordinates, from a vertex's two sets of them.
struct Place { vec4 u; vec4 v; vec2 shift; };

uniform sampler2D baseMap, shadeMap, normalMap, roughnessMap, occlusionMap, emissiveMap;
uniform Place basePlace, shadePlace, normalPlace, roughnessPlace, occlusionPlace, emissivePlace;
uniform vec4 base;
uniform vec3 shade, emissive, specular;
uniform float cutoff, metallic, roughness, normalScale, occlusion, shadeShift, shadeSoftness;
uniform vec3 lampDirection[4];
uniform vec3 lampColour[4];
uniform vec3 sky, ground;

in vec4 vUvs;
in vec4 vColour;
in vec3 vNormal;
in vec3 vToEye;
out vec4 result;

const float RECIPROCAL_PI = 0.31830989;

vec2 at(Place place) { return vec2(dot(place.u, vUvs), dot(place.v, vUvs)) + place.shift; }

vec4 decoded(vec4 texel) {
  vec3 curved = pow((texel.rgb + 0.055) / 1.055, vec3(2.4));
  return vec4(mix(curved, texel.rgb / 12.92, lessThan(texel.rgb, vec3(0.04045))), texel.a);
}

vec3 surfaceNormal() {
  vec3 n = normalize(gl_FrontFacing ? vNormal : -vNormal);
#ifdef NORMAL_MAP
  // The directions in which the texture's coordinates grow, from how they and the point change across the screen.
  vec2 uv = at(normalPlace);
  vec3 alongX = cross(n, dFdx(vToEye)), alongY = cross(dFdy(vToEye), n);
  vec3 right = -(alongY * dFdx(uv.x) + alongX * dFdy(uv.x)), up = alongY * dFdx(uv.y) + alongX * dFdy(uv.y);
  float scale = normalScale * inversesqrt(max(max(dot(right, right), dot(up, up)), 1e-36));
  vec3 bump = 2.0 * texture(normalMap, uv).xyz - 1.0;
  n = normalize(scale * (bump.x * right + bump.y * up) + bump.z * n);
#endif
  return n;
}

vec3 toon(vec3 albedo, vec3 n) {
  vec3 dark = shade;
#ifdef SHADE_MAP
  dark *= decoded(texture(shadeMap, at(shadePlace))).rgb;
#endif
  float lit = clamp(0.5 + 0.5 * (dot(n, lampDirection[0]) + shadeShift) / shadeSoftness, 0.0, 1.0);
  return RECIPROCAL_PI * (lampColour[0] * mix(dark, albedo, lit) + albedo * mix(ground, sky, 0.5 + 0.5 * n.y));
}

// The reference model in appendix B of the glTF 2.0 specification.
vec3 physical(vec3 albedo, vec3 n) {
  vec2 finish = vec2(roughness, metallic);
#ifdef ROUGHNESS_MAP
  finish *= texture(roughnessMap, at(roughnessPlace)).gb;
#endif
  float spread = pow(max(finish.x, 0.07), 4.0);
  vec3 diffuse = albedo * (1.0 - finish.y), headOn = mix(0.04 * specular, albedo, finish.y);
  vec3 toEye = normalize(vToEye);
  float seen = clamp(dot(n, toEye), 1e-3, 1.0);
  // Metal reflects the room, and would be black without one.
  vec3 light = albedo * mix(ground, sky, 0.5 + 0.5 * n.y);
#ifdef OCCLUSION_MAP
  light *= mix(1.0, texture(occlusionMap, at(occlusionPlace)).r, occlusion);
#endif
  for (int i = 0; i < 4; i++) {
    vec3 halfway = normalize(lampDirection[i] + toEye);
    float facing = max(dot(n, lampDirection[i]), 0.0), alignment = max(dot(n, halfway), 0.0);
    float peak = 1.0 + alignment * alignment * (spread - 1.0);
    float hidden = (facing + sqrt(mix(facing * facing, 1.0, spread))) * (seen + sqrt(mix(seen * seen, 1.0, spread)));
    float grazing = 1.0 - dot(toEye, halfway);
    vec3 reflected = mix(headOn, vec3(1.0), grazing * grazing * grazing * grazing * grazing);
    light += lampColour[i] * facing * (diffuse + reflected * spread / (peak * peak * hidden));
  }
  return RECIPROCAL_PI * light;
}

void main() {
  vec4 albedo = base * vColour;
#ifdef BASE_MAP
  albedo *= decoded(texture(baseMap, at(basePlace)));
#endif

  vec3 light = albedo.rgb;
#ifdef TOON
  light = toon(albedo.rgb, surfaceNormal());
#endif
#ifdef PHYSICAL
  light = physical(albedo.rgb, surfaceNormal());
#endif
#ifdef EMISSIVE_MAP
  light += emissive * decoded(texture(emissiveMap, at(emissivePlace))).rgb;
#else
  light += emissive;
#endif

  float alpha = 1.0;
#ifdef BLENDED
  alpha = clamp(albedo.a, 0.0, 1.0);
#endif
#ifdef MASKED
  if (albedo.a < cutoff) discard;
#endif
  light = clamp(light, 0.0, 1.0);
  result = vec4(min(12.92 * light, max(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 0.04045)), alpha);
}
