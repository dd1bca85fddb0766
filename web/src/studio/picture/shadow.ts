import {
  DoubleSide,
  MathUtils,
  Mesh,
  type Object3D,
  PlaneGeometry,
  ShaderMaterial,
  Vector2,
  Vector3,
  Vector4,
} from "three";

import type { Light, Part } from "../show";

// Capsules between bones stand in for the body, since a shadow map would draw it twice. Radii are in body heights.
const TRUNK = [
  ["hips", "neck", 0.085],
  ["head", "head", 0.07],
] as const;
const LIMBS = [
  ["UpperLeg", "LowerLeg", 0.046],
  ["LowerLeg", "Foot", 0.033],
  ["UpperArm", "LowerArm", 0.026],
  ["LowerArm", "Hand", 0.022],
] as const;
const SIDES = ["left", "right"];
const CAPSULES = [
  ...TRUNK,
  ...SIDES.flatMap((side) => LIMBS.map(([from, to, r]) => [side + from, side + to, r] as const)),
];
const LOWEST_LIGHT_DEGREES = 20;

const vertexShader = /* glsl */ `
varying vec2 vPlace;
void main() {
  vec4 world = modelMatrix * vec4(position, 1.0);
  vPlace = world.xz;
  gl_Position = projectionMatrix * viewMatrix * world;
}`;

const fragmentShader = /* glsl */ `
uniform vec4 capsules[${CAPSULES.length}]; // where each end's shadow falls
uniform vec3 heights[${CAPSULES.length}]; // of each end, and the radius
uniform vec4 feet[2];
uniform vec2 grounded;
uniform vec2 middle;
uniform float size;
uniform float strength;
uniform float softness;
varying vec2 vPlace;

// The distance from a capsule, and how far along it the nearest point is.
vec2 nearest(vec4 capsule) {
  vec2 along = capsule.zw - capsule.xy;
  float share = clamp(dot(vPlace - capsule.xy, along) / max(dot(along, along), 1e-8), 0.0, 1.0);
  return vec2(distance(vPlace, capsule.xy + share * along) / size, share);
}

void main() {
  float thrown = 0.0;
  for (int i = 0; i < ${CAPSULES.length}; i++) {
    vec2 near = nearest(capsules[i]);
    float height = mix(heights[i].x, heights[i].y, near.y);
    float radius = heights[i].z;
    float blur = 0.004 + softness * (0.02 + 0.22 * height);
    float cover = (1.0 - smoothstep(radius - blur, radius + blur, near.x)) * min(1.0, 1.5 * radius / blur);
    thrown = max(thrown, cover * (1.0 - 0.45 * min(height, 1.0)));
  }
  vec2 apart = vec2(nearest(feet[0]).x, nearest(feet[1]).x);
  vec2 contact = grounded * (1.0 - smoothstep(0.012, 0.05 + 0.02 * softness, apart));
  float around = 0.3 * (1.0 - smoothstep(0.0, 0.3, distance(vPlace, middle) / size));
  float lit = (1.0 - 0.7 * thrown) * (1.0 - around) * (1.0 - contact.x) * (1.0 - contact.y);
  gl_FragColor = vec4(0.0, 0.0, 0.0, strength * (1.0 - lit));
}`;

/** The character's shadow on a floor that is not drawn: dark where the feet touch, and softer with height. */
export class Shadow extends Mesh<PlaneGeometry, ShaderMaterial> {
  private readonly uniforms = {
    capsules: { value: CAPSULES.map(() => new Vector4()) },
    heights: { value: CAPSULES.map(() => new Vector3()) },
    feet: { value: SIDES.map(() => new Vector4()) },
    grounded: { value: new Vector2() },
    middle: { value: new Vector2() },
    size: { value: 1 },
    strength: { value: 0 },
    softness: { value: 0 },
  };
  /** How far a shadow falls from what casts it, for each metre of height. */
  private readonly slant = new Vector2();
  private readonly spot = new Vector3();
  private readonly ends = [new Vector3(), new Vector3()] as const;

  constructor() {
    super(new PlaneGeometry().rotateX(-Math.PI / 2), new ShaderMaterial({ vertexShader, fragmentShader }));
    Object.assign(this.material, { uniforms: this.uniforms, transparent: true, depthWrite: false, side: DoubleSide });
    Object.assign(this, { frustumCulled: false, renderOrder: -1 });
  }

  configure(light: Light, { x, y, height, size }: Part["placement"]): void {
    const { uniforms } = this;
    const length = 1 / Math.tan(MathUtils.degToRad(Math.max(light.elevation, LOWEST_LIGHT_DEGREES)));
    const direction = MathUtils.degToRad(light.direction);
    this.slant.set(-length * Math.sin(direction), -length * Math.cos(direction));
    this.spot.set(x, height, -y);
    [uniforms.size.value, uniforms.strength.value, uniforms.softness.value] = [size, light.shadow, light.softness];
    this.scale.set(size * (1.6 + Math.abs(this.slant.x)), 1, size * (1.6 + Math.abs(this.slant.y)));
  }

  /** A character without bones has only a soft patch under it. */
  update(bone: (name: string) => Object3D | undefined): void {
    const { slant, spot, uniforms } = this;
    const [a, b] = this.ends;
    const size = uniforms.size.value;
    const locate = (from: string, to: string) => {
      const [start, end] = [bone(from), bone(to) ?? bone(from)];
      start?.getWorldPosition(a).setY(Math.max(a.y - spot.y, 0));
      end?.getWorldPosition(b).setY(Math.max(b.y - spot.y, 0));
      return start !== undefined;
    };
    CAPSULES.forEach(([from, to, radius], index) => {
      const isThere = locate(from, to);
      const capsule = uniforms.capsules.value[index];
      capsule?.set(a.x + a.y * slant.x, a.z + a.y * slant.y, b.x + b.y * slant.x, b.z + b.y * slant.y);
      uniforms.heights.value[index]?.set(a.y / size, b.y / size, isThere ? radius : 0);
    });
    SIDES.forEach((side, index) => {
      const isThere = locate(`${side}Foot`, `${side}Toes`);
      uniforms.feet.value[index]?.set(a.x, a.z, b.x, b.z);
      const lifted = MathUtils.smoothstep(Math.min(a.y, b.y) / size, 0.05, 0.14);
      uniforms.grounded.value.setComponent(index, isThere ? 1 - lifted : 0);
    });
    if (!locate("hips", "hips")) a.copy(spot);
    uniforms.middle.value.set(a.x, a.z);
    this.position.set(a.x + (size * slant.x) / 2, spot.y, a.z + (size * slant.y) / 2);
  }
}
