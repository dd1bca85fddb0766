#version 330 core

// The page's portrait shader (web/src/stage/look/portrait-shader.ts), which explains the terms.
uniform sampler2D baseMap;
uniform sampler2D roughnessMap;
uniform float roughness;
uniform vec3 creases;
uniform vec4 base;
uniform vec3 specular;

in vec2 vUv;
in vec2 vDetailUv;
in float vAlpha;
in vec3 vDiffuse;
in vec3 vGlow;
in vec3 vKey;
in vec3 vHalfway;
in vec3 vAxis;
out vec4 result;

void main() {
  vec4 texel = vec4(1.0);
#ifdef BASE_MAP
  texel = texture(baseMap, vUv);
  texel.rgb *= texel.rgb * (0.75 + 0.25 * texel.rgb);
#endif
  vec3 albedo = texel.rgb * base.rgb;
  float alignment = dot(normalize(vAxis), vHalfway);

#ifdef HAIR
  float shifted = alignment + 0.3 * (texel.g - 0.5);
  float glint = max(0.0, 1.0 - 22.0 * shifted * shifted);
  float glow = max(0.0, 1.0 - 5.0 * (shifted + 0.14) * (shifted + 0.14));
  vec3 highlight = texel.g * (specular * 0.075 * (0.2 + sqrt(base.rgb)) * glint * glint + 0.3 * base.rgb * glow * glow);
#else
  float spread = roughness;
#ifdef ROUGHNESS_MAP
  vec3 detail = texture(roughnessMap, vDetailUv).rgb;
  spread *= detail.g;
  float depth = dot(creases, max(1.0 - abs(2.0 * detail.b - vec3(0.0, 1.0, 2.0)), 0.0));
  float crease = depth * (detail.r / 0.7 - 1.0);
  albedo *= 1.0 + crease * vec3(1.15, 1.4, 1.45);
  spread -= 0.3 * crease;
#endif
  spread *= spread;
  spread *= spread;
  float peak = 1.0 + min(alignment * alignment, 1.0) * (spread - 1.0);
  vec3 highlight = specular * 0.0035 * spread / (peak * peak);
#endif
  vec3 light = clamp(albedo * vDiffuse + vKey * highlight + vGlow * sqrt(albedo), 0.0, 1.0);
  result = vec4(min(12.92 * light, max(1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, 0.04045)), 1.0);
#ifdef BLENDED
  result.a = vAlpha * texel.a;
#endif
}
