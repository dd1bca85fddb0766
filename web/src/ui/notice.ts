import { byId, make, makeButton } from "./dom";
import { inPageWords } from "./wording";

/** An error that can tell when its cause has gone, as a lost server or a blocked microphone can. */
interface Recoverable {
  watch(onGone: () => void, signal: AbortSignal): void;
}

export interface Action {
  label: string;
  act: () => void;
}

/**
 * The message about one subject, such as the microphone. Its owner clears it when the cause has gone, and the messages
 * about other subjects stay beside it.
 */
export class Notice {
  private shown: { box: HTMLElement; text: string; life: AbortController } | undefined;

  constructor(
    private readonly region = byId("notice"),
    private readonly canBeDismissed = true,
  ) {}

  show(problem: unknown, action?: Action): void {
    const text = inPageWords(problem);
    // Showing the same text again would make a screen reader repeat it.
    if (text === this.shown?.text && !this.shown.box.hidden && !action) return;
    this.clear();
    const body = make("div", "notice-body", make("p", "", text));
    if (action) body.append(makeButton("button", action.act, action.label));
    const box = make("div", "notice", make("i", "icon alert"), body);
    const dismiss = makeButton("button quiet round", () => this.remove(), make("i", "icon close"));
    if (this.canBeDismissed) box.append(Object.assign(dismiss, { ariaLabel: "Dismiss" }));
    // One cause, such as a lost server, may raise the same text in several notices. Only one of them shows it.
    box.hidden = this.boxesSaying(text).some(({ hidden }) => !hidden);
    this.region.append(box);
    const { top, bottom } = this.region.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight) this.region.classList.add("pinned");
    this.shown = { box, text, life: new AbortController() };
    (problem as Partial<Recoverable> | undefined)?.watch?.(() => this.clear(), this.shown.life.signal);
  }

  /** Shows the problem, or clears the notice if there is none. */
  set(problem: unknown): void {
    if (problem) this.show(problem);
    else this.clear();
  }

  /** Clears the notice, and shows what goes wrong in `work`. */
  async attempt(work: () => unknown): Promise<void> {
    this.clear();
    try {
      await work();
    } catch (error) {
      this.show(error);
    }
  }

  clear(): void {
    const { shown } = this;
    this.remove();
    const twin = shown && !shown.box.hidden && this.boxesSaying(shown.text)[0];
    if (twin) twin.hidden = false;
  }

  private boxesSaying(text: string): HTMLElement[] {
    const boxes = [...this.region.querySelectorAll<HTMLElement>(".notice")];
    return boxes.filter((box) => box.querySelector("p")?.textContent === text);
  }

  private remove(): void {
    this.shown?.box.remove();
    this.shown?.life.abort();
    this.shown = undefined;
    if (!this.region.querySelector(".notice")) this.region.classList.remove("pinned");
  }
}
