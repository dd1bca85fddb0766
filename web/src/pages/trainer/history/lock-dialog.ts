import { setPassphrase, unlock } from "../../../api/trainer";
import { byId, setText } from "../../../ui/dom";
import { explain } from "../translation/problems";
import { t } from "../translation/translate";

// The title and the main button of each step. The page's `data-steps` say which of its parts each one shows.
const STEPS = {
  guest: ["Lock your history", "Close"],
  create: ["Lock the history of {name}", "Lock"],
  unlock: ["The history of {name} is locked", "Unlock"],
  manage: ["The history of {name} is unlocked", "Lock now"],
  change: ["Change the passphrase", "Change it"],
  remove: ["Remove the passphrase", "Remove it"],
} as const;

type Step = keyof typeof STEPS;
/** "leave" is to lock this page again. There is no session once the passphrase has been removed. */
type Answer = { session: string | undefined } | "leave" | undefined;

/** Asks for a passphrase, to set, give, change or remove it. */
export class LockDialog {
  private readonly dialog = byId<HTMLDialogElement>("lock-dialog");
  private readonly form = byId<HTMLFormElement>("lock-form");
  private readonly submit = byId<HTMLButtonElement>("lock-submit");
  private step: Step = "guest";
  private name = "";
  private answer: Answer;
  private closed: Promise<Answer> | undefined;
  private sending: Promise<void> | undefined;

  constructor() {
    for (const step of ["change", "remove"] as const)
      byId(`lock-${step}`).addEventListener("click", () => this.show(step));
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.sending ??= this.send().finally(() => {
        this.sending = undefined;
      });
    });
  }

  /** Returns undefined if the learner closes it. A second question shares the first one's answer. */
  ask(step: Step, name: string): Promise<Answer> {
    this.closed ??= new Promise((resolve) => {
      [this.name, this.answer] = [name, undefined];
      this.dialog.showModal();
      this.show(step);
      this.dialog.onclose = async () => {
        this.form.reset();
        // A passphrase that is on its way will be set, so its session must not be lost.
        await this.sending;
        this.closed = undefined;
        resolve(this.answer);
      };
    });
    return this.closed;
  }

  private show(step: Step): void {
    this.step = step;
    for (const part of this.dialog.querySelectorAll<HTMLElement>("[data-steps]")) {
      part.hidden = !part.dataset.steps?.split(" ").includes(step);
    }
    setText(byId("lock-title"), t(STEPS[step][0], { name: this.name }));
    setText(this.submit, t(STEPS[step][1]));
    setText(byId("lock-error"), "");
    (this.form.querySelector<HTMLElement>("label:not([hidden]) input") ?? this.submit).focus();
  }

  private async send(): Promise<void> {
    const error = byId("lock-error");
    setText(error, "");
    this.submit.ariaBusy = "true";
    try {
      this.answer = await this.act();
      this.dialog.close();
    } catch (problem) {
      setText(error, explain(problem));
      this.form.querySelector<HTMLInputElement>("label:not([hidden]) input")?.select();
    }
    this.submit.ariaBusy = null;
  }

  private async act(): Promise<Answer> {
    const { step, name } = this;
    const typed = (field: string) => byId<HTMLInputElement>(`${field}-passphrase`).value;
    if (step === "guest") return undefined;
    if (step === "manage") return "leave";
    if (step === "unlock") return { session: await unlock(name, typed("current")) };
    if (step === "remove") return { session: await setPassphrase(name, null, typed("current")) };
    if (typed("new") !== typed("repeated")) throw new Error(t("The two passphrases differ. Type them again."));
    return { session: await setPassphrase(name, typed("new"), step === "change" ? typed("current") : undefined) };
  }
}
