import type { Verdict } from "../../../api/trainer";
import { make } from "../../../ui/dom";
import { decimal, t } from "../translation/translate";

// The sign follows the verdict and never the number, since one wrong sound barely lowers a mean.
const GRADES = {
  right: { name: "good", label: "good", sign: "✓" },
  unsure: { name: "unsure", label: "not sure", sign: "?" },
  wrong: { name: "poor", label: "needs work", sign: "✕" },
} as const;

export interface Marked {
  score: number;
  verdict: Verdict;
}

export function gradeOf({ verdict }: Marked): (typeof GRADES)[Verdict] {
  return GRADES[verdict];
}

export function spoken(marked: Marked): string {
  return `${t("{score} out of 10", { score: decimal(marked.score) })}, ${t(gradeOf(marked).label)}`;
}

/** A mark as a sign and a number, so that colour is never the only cue. */
export function badge(marked: Marked): HTMLElement {
  const { name, sign } = gradeOf(marked);
  const element = make("span", `badge ${name}`, `${sign} ${decimal(marked.score)}`);
  element.role = "img";
  element.ariaLabel = spoken(marked);
  return element;
}

/** A text's parts, with each phone kept on one line. A browser would break it at a slash. */
export function withWholePhones(text: string): (HTMLElement | string)[] {
  return text.split(/(\/[^\s/]{1,3}\/)/).map((part, index) => (index % 2 ? make("span", "whole-phone", part) : part));
}

/** What became of a sound, or nothing if it was heard as itself. */
export function describeError({ phone, heard }: { phone: string; heard: string | null }): string {
  if (heard === phone) return "";
  return heard === null ? t("left out") : t("sounded like /{heard}/", { heard });
}
