// What the editor can try and change: a viseme, or one of the ARKit shapes.
import type { Pose } from "../animation/performance";
import type { RigTable } from "../stage";
import type { Mapped, Mapping, Mix, Report } from "./client";

export const VISEMES: Record<string, string> = {
  sil: "silence",
  PP: "p, b, m, with the lips shut",
  FF: "f, v, with the lip on the teeth",
  TH: "th, as in “think”",
  DD: "t, d, as in “tip”",
  kk: "k, g, as in “call”",
  CH: "ch, j, sh, as in “chair”",
  SS: "s, z, as in “sir”",
  nn: "n, l, as in “lot”",
  RR: "r, as in “red”",
  aa: "a, as in “car”",
  E: "e, as in “bed”",
  I: "i, as in “tip”",
  O: "o, as in “toe”",
  U: "oo, as in “boot”",
};

export const isViseme = (target: string) => target in VISEMES;

export function describe(target: string): string {
  return isViseme(target) ? `${target}: ${VISEMES[target]}` : target;
}

export function shapesOf({ curves }: RigTable): string[] {
  return curves.filter((curve) => !/^(viseme_|head)/.test(curve));
}

export function poseOf(report: Report, target: string): Pose {
  const curves = report.poses[target] ?? { [target]: 1 };
  return { names: Object.keys(curves), values: Object.values(curves) };
}

export function mixOf(mapping: Mapping, { report, shapes }: Mapped, target: string): Mix {
  if (isViseme(target)) return mapping.visemes?.[target] ?? report.mixes[target] ?? {};
  return mapping.shapes?.[target] ?? shapes[target] ?? {};
}

export function withMix(mapping: Mapping, target: string, mix: Mix): Mapping {
  if (!isViseme(target)) return { ...mapping, shapes: { ...mapping.shapes, [target]: mix } };
  // A mouth that was set to another kind becomes "visemes", or the change would not show.
  return { ...mapping, mouth: mapping.mouth && "visemes", visemes: { ...mapping.visemes, [target]: mix } };
}
