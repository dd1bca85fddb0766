import { fetchRigTable } from "../../../characters/client";
import { SwatchRow } from "../../../characters/swatch-row";
import { COLOURED_PARTS, type ColouredPart } from "../../../stage/look/colours";
import { byId } from "../../../ui/dom";
import type { Selection } from "../desk/selection";
import type { Editor } from "./editor";

/** The colours of the selected character, for the parts of its file that take one. */
export function setUpColours(editor: Editor, selection: Selection): void {
  let character: string | undefined;
  let rows: { part: ColouredPart; row: SwatchRow }[] = [];

  selection.follow(async () => {
    const id = selection.part?.character;
    if (id !== character && id !== undefined) {
      character = id;
      // A character that does not load has an alarm already.
      const table = await fetchRigTable(id).catch(() => undefined);
      if (id !== character) return;
      // After a failure, the next change of the settings asks again.
      if (!table) character = undefined;
      rows = COLOURED_PARTS.flatMap((part) => {
        const colours = table?.colours?.[part];
        if (!colours) return [];
        const row = new SwatchRow(part, colours);
        row.onDrag = (code) => editor.set(selection.path(`colours.${part}`), code);
        row.onChoose = (_name, code) => row.onDrag(code);
        return { part, row };
      });
      byId("colours").replaceChildren(...rows.map(({ row }) => row.element));
    }
    for (const { part, row } of rows) row.show(selection.part?.colours[part]);
  });
}
