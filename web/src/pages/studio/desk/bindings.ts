import type { StudioLink } from "../../../studio/link";
import type { Binding, Command, Show } from "../../../studio/show";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import type { Editor } from "../editing/editor";
import type { Inputs } from "./inputs";
import {
  CAPTIONS,
  CUE_NEXT,
  CUE_PREVIOUS,
  characterName,
  commandName,
  GROUPS,
  inputName,
  isSame,
  MUTE,
  OWN_ACTIONS,
  SELECT,
  STOP,
  TAKE,
} from "./names";
import { isOffered } from "./offered";

const HINT = "Click + and press a key, a gamepad button or an OSC control. Click a key to remove it.";
const LISTENING = "Press a key, a gamepad button or an OSC control. Escape gives up.";

/** The Keys tab: every command, with the keys, buttons and OSC addresses that are bound to it. */
export class Bindings {
  private learning: Command | undefined;
  private built = "";
  private readonly whose = byId<HTMLSelectElement>("keys-for");

  constructor(
    private readonly link: StudioLink,
    private readonly editor: Editor,
    private readonly inputs: Inputs,
  ) {
    const notice = new Notice();
    byId("text").addEventListener("input", () => notice.clear());
    byId("tabs").addEventListener("change", () => notice.clear());
    link.on("settings", () => this.build());
    this.whose.addEventListener("input", () => this.build());
    link.on("status", ({ osc }) => {
      const heard = osc.messages ? `Last heard: ${osc.address}` : "Listening. Send, for example, /studio/motion wave";
      setText(byId("osc-state"), osc.problem || heard);
    });
    byId("reset-bindings").addEventListener("click", () => {
      if (confirm("Put every key and button back as it was at first?")) editor.set("bindings", null);
    });
    byId("bind-line").addEventListener("click", () => {
      const value = byId<HTMLInputElement>("text").value.trim();
      if (value) this.learn(this.addressed({ action: "say", value }));
      else notice.show("Type the line under the preview first.");
    });
  }

  private get all(): Binding[] {
    return this.link.settings?.show.bindings ?? [];
  }

  /** Addresses a command to the character whose keys the list shows, if it shows one character's. */
  private addressed(command: Command): Command {
    const character = this.link.settings?.show.second.enabled ? Number(this.whose.value) : 0;
    return character && OWN_ACTIONS.includes(command.action)
      ? { ...command, character: character === 2 ? 2 : 1 }
      : command;
  }

  private async learn(command: Command): Promise<void> {
    const learnt = this.inputs.learn();
    this.learning = command;
    this.build();
    const input = await learnt;
    if (this.learning === command) this.learning = undefined;
    this.build();
    if (input) this.editor.set("bindings", [...this.all.filter((it) => it.input !== input), { ...command, input }]);
  }

  private build(): void {
    const { all, learning, whose } = this;
    if (!this.link.settings) return;
    const { show, recordings, choices: first, second_choices: second } = this.link.settings;
    const choices = (whose.value === "2" && second) || first;
    const names = [characterName(show, 1), characterName(show, 2)];
    const key = JSON.stringify([choices, all, learning, whose.value, names, recordings, show.rundown.length]);
    if (key === this.built) return;
    this.built = key;
    for (const [at, name] of names.entries()) setText(whose.options[at + 1] as Element, name);
    const offered = [
      ...Object.keys(GROUPS).flatMap((action) => choices[action]?.map((value) => ({ action, value })) ?? []),
      ...[MUTE, STOP, SELECT, TAKE, CUE_PREVIOUS, CUE_NEXT, ...CAPTIONS],
      ...recordings.map((value) => ({ action: "play", value })),
      ...show.rundown.map((_, at) => ({ action: "take", value: String(at + 1) })),
    ].map((command) => this.addressed(command));
    const commands = [...offered, ...all, ...(learning ? [learning] : [])].filter((it) => isOffered(it, show));
    const distinct = commands.filter((command, at) => commands.findIndex((other) => isSame(command, other)) === at);
    byId("bindings").replaceChildren(...distinct.map((command) => this.row(command, show)));
    setText(byId("learning"), learning ? LISTENING : HINT);
  }

  private row(command: Command, show: Show): HTMLElement {
    const group = { look: "Look: ", shot: "Shot: ", frame: "Frame: " }[command.action] ?? "";
    const whose = command.character ? `${characterName(show, command.character)}: ` : "";
    const name = whose + group + commandName(command, show);
    const chips = this.all
      .filter((binding) => isSame(binding, command))
      .map(({ input }) => {
        const others = () => this.all.filter((binding) => !(binding.input === input && isSame(binding, command)));
        const chip = makeButton("key one-line", () => this.editor.set("bindings", others()), inputName(input));
        return Object.assign(chip, { ariaLabel: `Remove ${inputName(input)} from ${name}` });
      });
    const isLearning = this.learning && isSame(this.learning, command);
    const add = makeButton(isLearning ? "key add learning" : "key add", () => this.learn({ ...command }));
    Object.assign(add, { textContent: isLearning ? "Press…" : "+", ariaLabel: `Add a key for ${name}` });
    return make("li", "", make("span", "one-line", name), ...chips, add);
  }
}
