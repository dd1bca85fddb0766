import type { StudioLink } from "../../../studio/link";
import type { Part } from "../../../studio/show";
import { byId } from "../../../ui/dom";
import { addUsualKeys, needsTwo } from "../desk/offered";
import type { Selection } from "../desk/selection";
import type { Editor } from "./editor";

// Metres between the two, and degrees that each turns toward the other.
const [APART, TURN] = [1.3, 20];

/** Adds the second character beside the first, and takes it away. Its settings stay in the show meanwhile. */
export function setUpSecondCharacter(link: StudioLink, editor: Editor, selection: Selection): void {
  const place = (path: string, values: Partial<Part["placement"]>) => {
    for (const [name, value] of Object.entries(values)) editor.set(`${path}.${name}`, Math.round(100 * value) / 100);
  };
  byId("add-second").addEventListener("click", () => {
    const show = link.settings?.show;
    if (!show) return;
    const { x, y, height, turn } = show.placement;
    const second = show.second.placement;
    const isCentred = x === 0 && turn === 0;
    // A character that the operator has placed stays where it is, and so does a second one that comes back.
    if (isCentred) place("placement", { x: -APART / 2, turn: TURN });
    if (isCentred || (second.x === APART && second.turn === -TURN)) {
      const side = x > 0 ? -1 : 1;
      place("second.placement", { x: isCentred ? APART / 2 : x + side * APART, y, height, turn: -side * TURN });
    }
    editor.set("second.enabled", true);
    addUsualKeys(link, editor, needsTwo);
    selection.select(2);
  });
  byId("remove-second").addEventListener("click", () => {
    const first = link.settings?.show.placement;
    if (first?.x === -APART / 2 && first.turn === TURN) place("placement", { x: 0, turn: 0 });
    editor.set("second.enabled", false);
  });
}
