import type { StudioLink } from "../../../studio/link";
import { CHARACTERS, statusesOf } from "../../../studio/show";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { characterName, keyHint, SELECT } from "./names";
import type { Selection } from "./selection";

/** In a show of two, the buttons that select a character: under the preview, and above each one's settings. */
export function showCastButtons(link: StudioLink, selection: Selection): void {
  const buttons = [...document.querySelectorAll(".cast")].flatMap((row) =>
    CHARACTERS.map((character) => {
      const name = make("span", "one-line");
      const badge = Object.assign(make("b", "badge", String(character)), { ariaHidden: "true" });
      const button = makeButton("pad", () => selection.select(character), badge, name);
      button.dataset.character = String(character);
      if (row.id === "cast") {
        button.append(Object.assign(make("span", "level"), { id: `level-${character}`, ariaHidden: "true" }));
      }
      row.append(button);
      return { character, button, name };
    }),
  );
  const hint = make("span", "key-hint");
  byId("cast").append(hint);
  selection.follow(() => {
    const show = link.settings?.show;
    if (!show) return;
    document.body.dataset.characters = selection.hasTwo ? "2" : "1";
    document.body.dataset.selected = String(selection.character);
    hint.replaceChildren(...keyHint(SELECT, show.bindings));
    for (const { character, button, name } of buttons) {
      setText(name, characterName(show, character));
      button.ariaPressed = String(character === selection.character);
    }
  });
  link.on("status", (status) => {
    for (const { character, button } of buttons) {
      button.classList.toggle("muted", statusesOf(status)[character - 1]?.state.mute === "on");
    }
  });
}
