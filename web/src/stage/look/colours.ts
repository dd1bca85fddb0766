import { Color, type Material } from "three";

import type { Parts } from "../loading/parts";
import type { RigTable } from "../rig/rig-table";

export const COLOURED_PARTS = ["skin", "hair", "clothes"] as const;
export type ColouredPart = (typeof COLOURED_PARTS)[number];

/** Each is `#rrggbb`, a CSS name, or a name from the rig table. One that is empty or left out is the file's own. */
export type Colours = { [part in ColouredPart]?: string | null | undefined };

/** As avatar/characters/colours.py. A part that takes no colour is passed over. Nothing changes if one is wrong. */
export function recolour(parts: Parts, table: RigTable, colours: Colours): void {
  const changes = COLOURED_PARTS.flatMap((part) => {
    const row = table.colours?.[part];
    return row ? [{ row, wanted: parse(part, colours[part] || row.own, row.named) }] : [];
  });
  for (const { row, wanted } of changes) {
    for (const { material, reference } of row.materials) {
      const factor = new Color(wanted.r / reference[0], wanted.g / reference[1], wanted.b / reference[2]);
      factor.multiplyScalar(1 / Math.max(1, factor.r, factor.g, factor.b));
      for (const made of parts.madeOf(material)) (made as Material & { color?: Color }).color?.copy(factor);
    }
  }
}

function parse(part: ColouredPart, text: string, named: Record<string, string>): Color {
  const name = text.trim().toLowerCase().replaceAll(" ", "-").replace("gray", "grey");
  const code = Object.hasOwn(named, name) ? (named[name] as string) : name;
  if (/^#([0-9a-f]{3}){1,2}$/.test(code) || Object.hasOwn(Color.NAMES, code)) return new Color(code);
  throw new RangeError(`${part} must be a colour such as #8a5a3d, or one of ${Object.keys(named).join(", ")}.`);
}
