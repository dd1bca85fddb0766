// What the head page's swatches and the studio's have in common.

export const PART_LABELS = { skin: "Skin", hair: "Hair", clothes: "Clothes" };

/** Each colour's name and its `#rrggbb`. */
export function lightestFirst(named: Record<string, string>): [string, string][] {
  return Object.entries(named).sort(([, one], [, other]) => lightness(other) - lightness(one));
}

function lightness(code: string): number {
  return (code.match(/\w\w/g) ?? []).reduce((sum, pair) => sum + Number.parseInt(pair, 16), 0);
}
