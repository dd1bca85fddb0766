#version 330 core

// The page's portrait shader (web/src/stage/look/portrait-shader.ts), which explains the terms.
uniform sampler2D baseMap;
uniform sampler2D roughnessMap;
uniform float roughness;
uniform vec3 creases;

in vec4 vLight;
in vec2 vUv;
in vec4 vKey;
in vec3 vOffset;
out vec4 result;

void main() {
  vec4 texel = vec4(1.0);
#ifdef BASE_MAP
  texel = texture(baseMap, vUv);
  texel.rgb *= texel.rgb * (0.75 + 0.25 * texel.rgb);
#endif
  vec3 light = texel.rgb * vLight.rgb;

#ifdef HAIR
  float shifted = vKey.w + 0.3 * (texel.g - 0.5);
  float glint = max(0.0, 1.0 - 22.0 * shifted * shifted);
  float glow = max(0.0, 1.0 - 5.0 * (shifted + 0.14) * (shifted + 0.14));
  light += 0.2 * texel.g * glint * glint * vKey.rgb + 0.45 * glow * glow * light;
#elif !defined(CLOTH)
  float spread = roughness;
#ifdef ROUGHNESS_MAP
  vec3 detail = texture(roughnessMap, vUv).rgb;
  float depth = dot(creases, max(1.0 - abs(2.0 * detail.b - vec3(0.0, 1.0, 2.0)), 0.0));
  float crease = depth * (detail.r / 0.7 - 1.0);
  light *= 1.0 + crease * vec3(1.15, 1.4, 1.45);
  spread = spread * detail.g - 0.3 * crease;
#endif
  float alignment = max(0.0, 1.0 - 0.5 * dot(vOffset, vOffset));
  spread *= spread;
  spread *= spread;
  float peak = 1.0 + alignment * alignment * (spread - 1.0);
  float broad = max(0.0, 3.0 * alignment - 2.0);
  light += vKey.rgb * (0.003 * spread / (peak * peak) + 0.009 * broad * broad);
#endif

  // Within a level of the sRGB curve, whose power is slow in software.
  light = clamp(light, 0.0, 1.0);
  light *= inversesqrt(light + 0.00419);
  result = vec4(light * (1.1740 - 0.1762 * light), 1.0);
#ifdef BLENDED
  result.a = vLight.a * texel.a;
#endif
}
