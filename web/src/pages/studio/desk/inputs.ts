import type { StudioLink } from "../../../studio/link";
import type { Binding } from "../../../studio/show";
import { isOffered } from "./offered";
import type { Selection } from "./selection";

const POLL_MILLISECONDS = 16;
const MODIFIERS = ["Control", "Alt", "Shift", "Meta"];
const TYPED_IN = "textarea, input:not([type=range], [type=checkbox], [type=radio], [type=color])";

export function isTypedIn(element: HTMLElement): boolean {
  return element.matches(TYPED_IN);
}

/** The keyboard and gamepads. A press goes to the server, which has the bindings. Only the desk handles "select". */
export class Inputs {
  private onLearnt: ((input: string | undefined) => void) | undefined;
  private clickedMenu: EventTarget | null = null;
  private held = new Set<string>();

  constructor(
    private readonly link: StudioLink,
    private readonly selection: Selection,
  ) {
    addEventListener("keydown", (event) => this.takeKey(event));
    addEventListener("pointerdown", ({ target }) => {
      const element = target as HTMLElement;
      this.clickedMenu = element.closest("select") ?? element.closest("label")?.control ?? null;
      this.endLearning(undefined);
    });
    // Learning a key ends when the operator goes on to something else, so that it does not capture a later key.
    for (const type of ["focusin", "input", "visibilitychange"])
      addEventListener(type, () => this.endLearning(undefined));
    link.on("state", (state) => state === "online" || this.endLearning(undefined));
    // Gamepads are polled on a timer, since slow graphics would make animation frames too rare.
    setInterval(() => this.pollGamepads(), POLL_MILLISECONDS);
    let messages = 0;
    link.on("status", ({ osc }) => {
      if (osc.messages > messages) this.endLearning(`osc:${osc.address}`);
      messages = osc.messages;
    });
  }

  /** Returns the next key, button or OSC address, or undefined if the operator gives up. */
  learn(): Promise<string | undefined> {
    this.endLearning(undefined);
    return new Promise((resolve) => {
      this.onLearnt = resolve;
    });
  }

  private endLearning(input: string | undefined): void {
    this.onLearnt?.(input);
    this.onLearnt = undefined;
  }

  private takeKey(event: KeyboardEvent): void {
    const target = event.target as HTMLElement;
    if (!event.code || MODIFIERS.includes(event.key)) return;
    if (event.key === "Escape" || event.key === "Tab") {
      this.endLearning(undefined);
      if (event.key === "Escape" && target.matches(`select, ${TYPED_IN}`)) target.blur();
      this.clickedMenu = null;
      return;
    }
    if (target instanceof HTMLSelectElement && !event.ctrlKey && !event.metaKey && !event.altKey) {
      // A closed menu takes a letter as a choice, which would go on air at once.
      const isCharacter = /^\S$/u.test(event.key);
      // A menu that was clicked keeps the focus, but the operator expects the keys to control the desk again.
      const isLeftOver = target === this.clickedMenu;
      if (isCharacter || (isLeftOver && /^(Arrow|Page|Home|End)/.test(event.key))) event.preventDefault();
      if (!isLeftOver) return;
      target.blur();
    }
    if (!this.onLearnt && target.matches(TYPED_IN)) {
      // The keys work again as soon as a number has been entered.
      if (event.key === "Enter" && !target.closest("form")) target.blur();
      return;
    }
    const input = `key:${[...MODIFIERS.filter((name) => event.getModifierState(name)), event.code].join("+")}`;
    if (!this.onLearnt && this.boundTo(input).length === 0) return;
    event.preventDefault();
    if (!event.repeat) this.press(input);
  }

  private pollGamepads(): void {
    const held = new Set<string>();
    for (const pad of navigator.getGamepads?.() ?? []) {
      for (const [number, button] of pad?.buttons.entries() ?? []) if (button.pressed) held.add(`pad:${number}`);
    }
    for (const input of held) if (!this.held.has(input)) this.press(input);
    this.held = held;
  }

  private boundTo(input: string): Binding[] {
    const show = this.link.settings?.show;
    return show?.bindings.filter((binding) => binding.input === input && isOffered(binding, show)) ?? [];
  }

  private press(input: string): void {
    if (this.onLearnt) return void this.endLearning(input);
    const { selection } = this;
    const bound = this.boundTo(input);
    for (const { action, value } of bound) {
      if (action === "select") selection.select(value === "2" || (value !== "1" && selection.character === 1) ? 2 : 1);
    }
    if (bound.length > 0) this.link.send("press", { input, character: selection.character });
  }
}
