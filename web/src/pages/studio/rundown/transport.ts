import type { StudioLink } from "../../../studio/link";
import type { Command } from "../../../studio/show";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { CUE_NEXT, CUE_PREVIOUS, commandName, keyHint, TAKE } from "../desk/names";
import { clockOf, titleOf } from "./items";

/** The rundown's row under the preview: what is on air and for how long, what is next, and Take. */
export function showTransport(link: StudioLink): void {
  const pad = (command: Command, className: string, label: Node | string) => {
    const hint = make("span", "key-hint");
    const button = makeButton(`pad ${className}`, () => link.send("command", command), label, hint);
    link.on("settings", ({ show }) => hint.replaceChildren(...keyHint(command, show.bindings)));
    return Object.assign(button, { ariaLabel: commandName(command), title: commandName(command) });
  };
  const [left, badge, title] = [make("span", "countdown"), make("b", "badge"), make("span", "one-line")];
  const take = pad(TAKE, "take", "Take");
  title.dir = "auto";
  byId("transport-pads").append(
    make("span", "next-item", badge, title),
    left,
    pad(CUE_PREVIOUS, "step up", make("i", "icon chevron")),
    pad(CUE_NEXT, "step down", make("i", "icon chevron")),
    take,
  );

  const update = () => {
    const { settings, status } = link;
    if (!settings || !status) return;
    const { next, on_air: onAir } = status.rundown;
    const item = next ? settings.show.rundown[next - 1] : undefined;
    byId("transport").hidden = settings.show.rundown.length === 0 && !onAir;
    left.hidden = !onAir;
    const rest = onAir?.seconds ? ` ${clockOf(Math.max(onAir.seconds - onAir.elapsed, 0))}` : "";
    setText(left, rest || onAir?.elapsed ? `On air${rest}` : "Preparing…");
    badge.hidden = take.disabled = !item;
    badge.dataset.character = String(item?.character);
    setText(badge, String(next));
    setText(title, item ? titleOf(item) : "The end of the rundown");
  };
  link.on("settings", update);
  link.on("status", update);
}
