// The npm package's main entry. docs/reference/web.md describes it.
export { setAssetPath } from "../assets/paths";
export { Animator, type Frame, type Viseme, type Weights } from "../engine/animator";
export type { AnimatorOptions, Gestures, Style } from "../engine/options";
export type { Profile } from "../engine/profile";
