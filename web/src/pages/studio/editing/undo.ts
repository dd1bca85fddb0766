import type { StudioLink } from "../../../studio/link";
import { byId } from "../../../ui/dom";
import { isTypedIn } from "../desk/inputs";
import { type Editor, settingAt } from "./editor";

// Changes to one setting within `same` form one step, as in a drag. So do changes to any settings within `together`.
const MILLISECONDS = { same: 800, together: 20 };
const MAX_STEPS = 100;

/** Takes back this desk's changes to the open show, by its button or by Ctrl+Z. */
export class Undo {
  private readonly button = byId<HTMLButtonElement>("undo");
  /** For each step, the earlier values by path. */
  private steps: Map<string, unknown>[] = [];
  private changedAt = -Infinity;
  private isUndoing = false;

  constructor(
    private readonly link: StudioLink,
    private readonly editor: Editor,
  ) {
    editor.onSet = (path) => this.isUndoing || this.note(path);
    let open = "";
    link.on("settings", ({ name }) => {
      if (name !== open) this.steps = [];
      open = name;
      this.button.disabled = this.steps.length === 0;
    });
    this.button.addEventListener("click", () => this.undo());
    addEventListener("keydown", (event) => {
      const isUndo = event.key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
      // A text field has its own undo, and the operator may have bound the key.
      if (isUndo && !event.defaultPrevented && !isTypedIn(event.target as HTMLElement)) this.undo();
    });
  }

  private note(path: string): void {
    const show = this.link.settings?.show;
    if (!show) return;
    const pause = performance.now() - this.changedAt;
    this.changedAt = performance.now();
    let step = this.steps.at(-1);
    if (!step || pause > MILLISECONDS[step.has(path) ? "same" : "together"]) {
      step = new Map();
      this.steps = [...this.steps.slice(1 - MAX_STEPS), step];
    }
    if (!step.has(path)) step.set(path, settingAt(show, path));
  }

  private undo(): void {
    const show = this.link.settings?.show;
    if (!show || this.link.state !== "online") return;
    // A change that the server refused left nothing to take back.
    const isInForce = (step: Map<string, unknown>) =>
      [...step].some(([path, value]) => JSON.stringify(value) !== JSON.stringify(settingAt(show, path)));
    let step = this.steps.pop();
    while (step && !isInForce(step) && this.steps.length > 0) step = this.steps.pop();
    this.isUndoing = true;
    for (const [path, value] of step ?? []) this.editor.set(path, value);
    this.isUndoing = false;
    this.changedAt = -Infinity;
    this.button.disabled = this.steps.length === 0;
  }
}
