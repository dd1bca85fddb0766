import { Color } from "three";

import { request } from "../../../api/requests";
import type { RigTable } from "../../../stage";
import { byId, make, makeButton } from "../../../ui/dom";
import type { Selection } from "../desk/selection";
import type { Editor } from "./editor";

const LABELS = { skin: "Skin", hair: "Hair", clothes: "Clothes" } as const;

const lightness = (colour: string) => new Color(colour).getHSL({ h: 0, s: 0, l: 0 }).l;

/** The colours of the selected character, for the parts of its file that take one. */
export function offerColours(editor: Editor, selection: Selection): void {
  let character: string | undefined;
  let updates: (() => void)[] = [];

  const row = (part: keyof typeof LABELS, own: string, named: Record<string, string>) => {
    const set = (colour: string) => editor.set(selection.path(`colours.${part}`), colour === own ? "" : colour);
    const choices = Object.values(named).includes(own) ? named : { "its own": own, ...named };
    const lightestFirst = Object.entries(choices).sort(([, one], [, other]) => lightness(other) - lightness(one));
    const swatches = lightestFirst.map(([name, colour]) => {
      const swatch = makeButton("swatch", () => set(colour));
      swatch.style.background = colour;
      return Object.assign(swatch, { value: colour, title: name, ariaLabel: `${LABELS[part]}: ${name}` });
    });
    const picker = Object.assign(make("input", ""), { type: "color", ariaLabel: `${LABELS[part]}: any colour` });
    picker.addEventListener("input", () => set(picker.value));
    updates.push(() => {
      const colour = (selection.part?.colours[part] || own).toLowerCase();
      picker.value = colour;
      for (const swatch of swatches) swatch.ariaPressed = String(swatch.value.toLowerCase() === colour);
    });
    return make("div", "row", LABELS[part], make("span", "buttons", make("span", "swatches", ...swatches), picker));
  };

  selection.follow(async () => {
    const id = selection.part?.character;
    if (id !== character && id !== undefined) {
      character = id;
      // A character that does not load has an alarm already.
      const table: RigTable | undefined = await request(`api/characters/${encodeURIComponent(id)}/rig`, {}).then(
        (response) => response.json(),
        () => undefined,
      );
      if (id !== character) return;
      updates = [];
      const rows = (Object.keys(LABELS) as (keyof typeof LABELS)[]).flatMap((part) => {
        const colours = table?.colours?.[part];
        return colours ? [row(part, colours.own, colours.named)] : [];
      });
      byId("colours").replaceChildren(...rows);
    }
    for (const update of updates) update();
  });
}
