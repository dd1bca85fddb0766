import studioSet from "../../../../assets/set/set.glsl";

// One triangle covers the picture. Colours stay in sRGB from end to end, so a feed and a key colour pass unchanged.

export const vertexShader = /* glsl */ `
uniform mat4 unproject;
uniform vec4 area; // of the feed: its middle and its size
varying vec2 vUv;
varying vec3 vRay;

void main() {
  vUv = area.xy + 0.5 * position.xy * area.zw;
  vRay = (unproject * vec4(position.xy, 0.0, 1.0)).xyz * mat3(viewMatrix);
  gl_Position = vec4(position.xy, 1.0, 1.0);
}`;

export const fragmentShader = /* glsl */ `
uniform sampler2D map;
uniform vec3 colour;
varying vec2 vUv;
varying vec3 vRay;

${studioSet}

void main() {
  #if defined(FEED)
    gl_FragColor = vec4(texture2D(map, vUv).rgb, 1.0);
  #elif defined(SET)
    // A little noise hides the bands of a dark gradient.
    float noise = fract(52.9829 * fract(dot(gl_FragCoord.xy, vec2(0.06711, 0.00584)))) - 0.5;
    gl_FragColor = vec4(studioSet(cameraPosition, normalize(vRay)) + noise / 255.0, 1.0);
  #else
    gl_FragColor = vec4(colour, 1.0);
  #endif
}`;
