import type { StudioLink } from "../../../studio/link";
import type { Command } from "../../../studio/show";
import { byId, make, makeButton } from "../../../ui/dom";
import { characterName, commandName, GROUPS, isSame, keyHint, MUTE, OWN_ACTIONS, STOP } from "./names";
import { isOffered } from "./offered";
import type { Selection } from "./selection";

/** The buttons under the preview. They light up with what the server is doing, whoever asked for it. */
export class Pads {
  private buttons: { command: Command; button: HTMLElement }[] = [];
  private built = "";

  constructor(
    private readonly link: StudioLink,
    private readonly selection: Selection,
  ) {
    selection.follow(() => this.build());
    link.on("status", () => this.light());
    const text = byId<HTMLInputElement>("text");
    byId("line").addEventListener("submit", (event) => {
      event.preventDefault();
      this.send({ action: "say", value: text.value });
      text.value = "";
      // The keys are off while the operator types.
      text.blur();
    });
  }

  private send(command: Command): void {
    const selected = OWN_ACTIONS.includes(command.action) ? this.selection.character : null;
    this.link.send("command", { ...command, character: command.character ?? selected });
  }

  private build(): void {
    const show = this.link.settings?.show;
    if (!show) return;
    const [{ choices, character, hasTwo }, { bindings }] = [this.selection, show];
    byId<HTMLInputElement>("text").placeholder = `Type a line${hasTwo ? ` for ${characterName(show, character)}` : ""}`;
    const key = JSON.stringify([choices, bindings, show.name, show.second.name]);
    this.light();
    if (key === this.built) return;
    this.built = key;
    this.buttons = [];
    const pad = (command: Command) => {
      const name = make("span", "one-line", commandName(command, show));
      const button = makeButton("pad", () => this.send(command), name, ...keyHint(command, bindings));
      this.buttons.push({ command, button });
      return button;
    };
    const group = (title: string, commands: Command[]) => {
      if (!commands[0]) return [];
      const kind = OWN_ACTIONS.includes(commands[0].action) ? "pad-group own" : "pad-group";
      const row = make("div", kind, make("span", "eyebrow", title), make("div", "", ...commands.map(pad)));
      return Object.assign(row, { role: "group", ariaLabel: title });
    };
    const groups = Object.entries(GROUPS).flatMap(([action, title]) => {
      return group(title, choices[action]?.map((value) => ({ action, value })) ?? []);
    });
    const sayings = bindings
      .filter((binding) => binding.action === "say" && isOffered(binding, show))
      .filter((binding, at, all) => all.findIndex((other) => isSame(binding, other)) === at)
      .map(({ input, ...command }) => command);
    byId("pads").replaceChildren(byId("cast-group"), ...groups.concat(group("Say", sayings)));
    byId("mute").replaceChildren(pad(MUTE));
    byId("stop").replaceChildren(pad(STOP));
    this.light();
  }

  private light(): void {
    const state = this.selection.status?.state ?? {};
    for (const { command, button } of this.buttons) {
      const pressed = String(state[command.action] === (command === MUTE ? "on" : command.value));
      if (command.action in state && button.ariaPressed !== pressed) button.ariaPressed = pressed;
    }
  }
}
