// The built-in set, for the program page and for `avatar render`. Lengths are metres, and colours are sRGB.

// Where two people stand on the floor, as x and z. One person has both places.
uniform vec4 spots;

const vec2 MIDDLE = vec2(0.0, -2.0);
const float RADIUS = 8.0;
// The wall is a ring of bays. Each has a screen, and the pillars between them are edged with strips of warm light.
const float BAY = 6.28318 * RADIUS / 9.0;
const float PILLAR = 0.5;
const float SCREEN_FOOT = 0.5;
const float SCREEN_TOP = 3.7;
const vec3 WARM = vec3(1.0, 0.69, 0.47);

// From 0 to 1. Whole numbers make it the same on every graphics card.
float chance(float first, float second) {
  uint bits = uint(first + 2048.0) * 2654435761u + uint(second + 2048.0) * 2246822519u;
  bits = (bits ^ (bits >> 15u)) * 3266489917u;
  return float((bits ^ (bits >> 13u)) & 1023u) / 1023.0;
}

// The share of a pixel that is inside an edge, from its depth inside.
float within(float depth, float blur) { return clamp(0.5 + depth / (2.0 * blur), 0.0, 1.0); }

// A row of buildings with lit windows, over what is behind it. "size" is the width of a plot and the tallest roof.
vec3 buildings(vec3 behind, vec2 place, vec2 size, vec3 paint, float blur) {
  float plot = floor(place.x / size.x);
  float seed = floor(100.0 * size.x);
  float tall = chance(plot, seed);
  float across = place.x - (plot + 0.5) * size.x;
  vec2 corner = size * vec2(0.34 + 0.16 * chance(seed, plot), 0.3 + 0.7 * tall * tall);
  float depth = min(corner.x - abs(across), corner.y - place.y);
  vec2 room = size.x * vec2(0.15, 0.17);
  vec2 cell = vec2(across, place.y) / room;
  vec2 fromFrame = (vec2(0.3, 0.22) - abs(fract(cell) - 0.5)) * room;
  float lamp = smoothstep(0.62, 1.0, chance(floor(cell.x) + 8.0 * plot, floor(cell.y) + seed));
  // Windows that are too small to draw would shimmer, so they fade to their mean.
  float light = mix(lamp * within(min(fromFrame.x, fromFrame.y), blur), 0.05, smoothstep(0.2, 0.6, blur / room.x));
  return mix(behind, paint + vec3(0.95, 0.72, 0.4) * light * within(depth - 0.3 * room.x, blur), within(depth, blur));
}

// A city at dusk. "place" is from the foot of the screens.
vec3 skyline(vec2 place, float blur) {
  vec3 sky = mix(vec3(0.27, 0.41, 0.66), vec3(0.08, 0.17, 0.38), smoothstep(0.5, 3.2, place.y));
  sky = mix(vec3(0.9, 0.6, 0.47), sky, smoothstep(-0.3, 1.45, place.y));
  // A reflection is too blurred to show single buildings.
  float detail = 1.0 - smoothstep(0.05, 0.08, blur);
  vec3 haze = mix(vec3(0.14, 0.18, 0.3), sky, smoothstep(0.2, 1.1, place.y));
  if (detail <= 0.0) return haze;
  vec3 far = buildings(sky, place, vec2(0.21, 1.0), vec3(0.22, 0.28, 0.47), blur);
  vec3 nearer = buildings(far, place + vec2(0.1, 0.0), vec2(0.33, 1.5), vec3(0.13, 0.2, 0.36), blur);
  return mix(haze, buildings(nearer, place, vec2(0.44, 0.7), vec3(0.07, 0.12, 0.23), blur), detail);
}

vec3 wall(vec2 place, float height, float blur) {
  vec2 from = place - MIDDLE;
  float along = RADIUS * atan(from.x, -from.y);
  float fromPillar = (0.5 - abs(fract(along / BAY + 0.5) - 0.5)) * BAY - PILLAR;
  float lit = 1.0 - smoothstep(0.2, 5.5, height);
  vec3 colour = mix(vec3(0.05, 0.07, 0.11), vec3(0.15, 0.22, 0.34), lit * lit);
  float depth = min(fromPillar - 0.12, min(height - SCREEN_FOOT, SCREEN_TOP - height));
  colour *= 1.0 - 0.6 * within(depth + 0.04, blur);
  if (depth > -blur) colour = mix(colour, skyline(vec2(along, height - SCREEN_FOOT), blur), within(depth, blur));
  float strip = within(0.014 - abs(fromPillar), blur) * min(0.02 / blur, 1.0);
  float glow = 0.13 * exp(-6.0 * abs(fromPillar)) + 0.8 * strip;
  return colour + WARM * glow * lit + vec3(0.2, 0.35, 0.5) * exp(-7.0 * height);
}

// What is seen from "eye" along "ray", which has unit length.
vec3 studioSet(vec3 eye, vec3 ray) {
  float pixel = length(fwidth(ray));
  vec2 start = eye.xz - MIDDLE;
  float level = max(dot(ray.xz, ray.xz), 1e-6);
  float along = dot(start, ray.xz) / level;
  float radius = max(RADIUS, length(start) + 1.0);
  float reach = sqrt(along * along + (radius * radius - dot(start, start)) / level) - along;
  vec3 hit = eye + reach * ray;
  float below = max(-hit.y, 0.0);
  // Below the wall's foot is its reflection in the floor, which soon loses the screens' detail.
  vec3 seen = wall(hit.xz, abs(hit.y), 0.4 * pixel * reach + 0.16 * below + 1e-4);
  vec2 ground = eye.xz - ray.xz * eye.y / min(ray.y, -1e-4);
  float away = min(distance(ground, spots.xy), distance(ground, spots.zw));
  vec3 paint = vec3(0.08, 0.105, 0.15) + vec3(0.26, 0.28, 0.32) * exp(-0.22 * away * away);
  return mix(seen, paint + 0.4 * seen * exp(-0.9 * below), smoothstep(0.0, 1.5 * pixel * reach, below));
}
