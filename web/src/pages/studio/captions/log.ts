import { request } from "../../../api/requests";
import type { LoggedRow } from "../../../studio/captions/messages";
import type { StudioLink } from "../../../studio/link";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import { minutesAndSeconds } from "../../../ui/wording";

const NEAR_THE_END = 8;

/** The rows that were on air. A click blanks one, or brings it back into the subtitles. */
export function showLog(link: StudioLink): void {
  const list = byId("caption-log");
  const notice = new Notice();
  const buttons = new Map<number, HTMLButtonElement>();
  let onAir: number[] = [];
  let follows = true;

  const add = ({ id, time }: LoggedRow) => {
    const toggle = () => {
      const method = button.ariaPressed === "true" ? "DELETE" : "PUT";
      notice.attempt(() => request(`api/studio/captions/blanked/${id}`, {}, { method }));
    };
    const text = Object.assign(make("span", ""), { dir: "auto" });
    const button = makeButton("", toggle, make("time", "", minutesAndSeconds(time)), text);
    buttons.set(id, button);
    list.append(make("li", "", button));
    return button;
  };
  const tally = () => {
    for (const [id, button] of buttons) button.classList.toggle("is-on-air", onAir.includes(id));
  };
  // A row must not slide from under the pointer.
  const scroll = () => follows && !list.matches(":hover") && list.scrollTo(0, list.scrollHeight);

  link.on("caption_log", ({ rows }) => {
    for (const [id, button] of buttons) {
      if (rows.some((row) => row.id === id)) continue;
      button.parentElement?.remove();
      buttons.delete(id);
    }
    for (const row of rows) {
      const button = buttons.get(row.id) ?? add(row);
      const text = button.lastElementChild as HTMLElement;
      setText(text, row.text);
      text.style.color = row.colour;
      button.ariaPressed = String(row.blanked);
      button.title = row.blanked ? "Put this row back in the subtitles" : "Blank this row";
    }
    tally();
    scroll();
  });
  link.on("captions", ({ rows }) => {
    onAir = rows.map(({ id }) => id);
    tally();
  });
  let scrolledTo = 0;
  list.addEventListener("scroll", () => {
    if (list.scrollTop < scrolledTo) follows = false;
    if (list.scrollHeight - list.clientHeight - list.scrollTop < NEAR_THE_END) follows = true;
    scrolledTo = list.scrollTop;
  });
  list.addEventListener("pointerleave", scroll);
  new ResizeObserver(scroll).observe(list);
}
