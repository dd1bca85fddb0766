import { request } from "../../../api/requests";
import { lightestFirst, PART_LABELS } from "../../../characters/palette";
import type { RigTable } from "../../../stage";
import { COLOURED_PARTS, type ColouredPart } from "../../../stage/look/colours";
import { byId, make, makeButton } from "../../../ui/dom";
import type { Selection } from "../desk/selection";
import type { Editor } from "./editor";

/** The colours of the selected character, for the parts of its file that take one. */
export function offerColours(editor: Editor, selection: Selection): void {
  let character: string | undefined;
  let updates: (() => void)[] = [];

  const row = (part: ColouredPart, own: string, named: Record<string, string>) => {
    const set = (colour: string) => editor.set(selection.path(`colours.${part}`), colour === own ? "" : colour);
    const choices = Object.values(named).includes(own) ? named : { "its own": own, ...named };
    const swatches = lightestFirst(choices).map(([name, colour]) => {
      const swatch = makeButton("swatch", () => set(colour));
      swatch.style.background = colour;
      return Object.assign(swatch, { value: colour, title: name, ariaLabel: `${PART_LABELS[part]}: ${name}` });
    });
    const picker = Object.assign(make("input", ""), { type: "color", ariaLabel: `${PART_LABELS[part]}: any colour` });
    picker.addEventListener("input", () => set(picker.value));
    updates.push(() => {
      const colour = (selection.part?.colours[part] || own).toLowerCase();
      picker.value = colour;
      for (const swatch of swatches) swatch.ariaPressed = String(swatch.value.toLowerCase() === colour);
    });
    return make(
      "div",
      "row",
      PART_LABELS[part],
      make("span", "buttons", make("span", "swatches", ...swatches), picker),
    );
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
      const rows = COLOURED_PARTS.flatMap((part) => {
        const colours = table?.colours?.[part];
        return colours ? [row(part, colours.own, colours.named)] : [];
      });
      byId("colours").replaceChildren(...rows);
    }
    for (const update of updates) update();
  });
}
