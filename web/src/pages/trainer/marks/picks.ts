import type { ScoredWord } from "../../../api/trainer";

/** A word by its number, and perhaps one of its phones, one of its added sounds, or its stress. */
export interface WordPart {
  word: number;
  phone?: number;
  added?: number;
  isStress?: boolean;
}

const RANKS = { wrong: 0, added: 1, stress: 2, unsure: 3, right: 4 };

export function isSame(one: WordPart, other: WordPart | undefined): boolean {
  return (["word", "phone", "added", "isStress"] as const).every((part) => one[part] === other?.[part]);
}

export function hasWrongStress({ stress }: ScoredWord): boolean {
  return !!stress && stress.heard !== null && stress.heard !== stress.expected;
}

/** What most deserves a tip: a fault before a doubt, then a sound among `targets`, then the lowest score. */
export function mostPressing(words: ScoredWord[], targets: string[], onlyWord?: number): WordPart | undefined {
  const entries = words.flatMap((scored, word) => {
    if (onlyWord !== undefined && word !== onlyWord) return [];
    const entry = (pick: WordPart, rank: number, phone = "", score = 0) => {
      return { pick, order: 1000 * rank + (targets.includes(phone) ? 0 : 100) + score };
    };
    return [
      ...scored.phones.map((it, phone) => entry({ word, phone }, RANKS[it.verdict], it.phone, it.score)),
      ...scored.added.map((it, added) => entry({ word, added }, RANKS.added, it.phone)),
      ...(hasWrongStress(scored) ? [entry({ word, isStress: true }, RANKS.stress)] : []),
      // A word can be in doubt though each of its sounds passed.
      ...(scored.verdict === "right" ? [] : [entry({ word }, RANKS.unsure + 0.5)]),
    ];
  });
  return entries.sort((one, other) => one.order - other.order)[0]?.pick;
}
