import { endSession, type Who } from "../../../api/trainer";
import { byId } from "../../../ui/dom";
import { keep, recall } from "../../../ui/storage";
import { type Preferences, tidy } from "../preferences";
import { onLanguage, t } from "../translation/translate";
import { LockDialog } from "./lock-dialog";

/** The name under which those who give none are stored. */
export const GUEST = "Guest";
const SESSION_KEY = "trainer-session-1";

/** Who is at the page, and whether their history is locked. */
export class Learner {
  /** Called when someone else has come, or the learner has locked the page to leave. */
  onLeave: () => void = () => {};
  /** Called when what the page may read of the history has changed. */
  onAccess: () => void = () => {};
  private readonly field = byId<HTMLInputElement>("learner");
  private readonly button = byId("lock");
  private readonly dialog = new LockDialog();
  private name: string;
  private session: string | undefined;
  private lock: "none" | "locked" | "unlocked" = "none";

  private hasJustCome = false;

  constructor(preferences: Preferences) {
    this.field.value = preferences.name;
    this.name = tidy(this.field.value) || GUEST;
    this.session = recall(SESSION_KEY, "tab") || undefined;
    this.field.addEventListener("change", () => {
      preferences.name = this.field.value;
      const name = tidy(this.field.value) || GUEST;
      if (name.toLowerCase() === this.name.toLowerCase()) return;
      this.leave("none");
      this.name = name;
      this.hasJustCome = true;
      this.onAccess();
    });
    this.button.addEventListener("click", () => this.manage());
    onLanguage(() => this.setLock(this.lock));
  }

  get who(): Who {
    return { learner: this.name, session: this.session };
  }

  get isGuest(): boolean {
    return this.name.toLowerCase() === GUEST.toLowerCase();
  }

  get shownName(): string {
    return this.isGuest ? t(GUEST) : this.name;
  }

  get isLocked(): boolean {
    return this.lock === "locked";
  }

  /** Takes what the server says. Someone who has just typed a locked name is asked for its passphrase. */
  learnOfLock(lock: typeof this.lock): void {
    this.setLock(lock);
    if (this.hasJustCome && this.isLocked && !document.querySelector("dialog[open]")) this.askToUnlock();
    this.hasJustCome = false;
  }

  private setLock(lock: typeof this.lock): void {
    this.lock = this.button.dataset.lock = lock;
    const labels = { none: "Lock your history", locked: "Unlock your history", unlocked: "Your passphrase" } as const;
    this.button.ariaLabel = this.button.title = t(labels[lock]);
  }

  /** Returns whether the learner gave the passphrase. */
  async askToUnlock(): Promise<boolean> {
    const answer = await this.dialog.ask("unlock", this.name);
    if (answer && answer !== "leave") this.enter(answer.session);
    return answer !== undefined;
  }

  private async manage(): Promise<void> {
    if (this.isLocked) return void this.askToUnlock();
    const answer = await this.dialog.ask(
      this.isGuest ? "guest" : this.lock === "none" ? "create" : "manage",
      this.name,
    );
    if (answer === "leave") {
      this.leave("locked");
      this.onAccess();
    } else if (answer) this.enter(answer.session);
    else if (this.isGuest) this.field.focus();
  }

  private enter(session: string | undefined): void {
    this.keepSession(session);
    this.setLock(session ? "unlocked" : "none");
    this.onAccess();
  }

  private leave(lock: typeof this.lock): void {
    // The page forgets the session even if the server cannot be told.
    if (this.session) endSession(this.who).catch(() => {});
    this.keepSession(undefined);
    this.setLock(lock);
    this.onLeave();
  }

  private keepSession(session: string | undefined): void {
    this.session = session;
    keep(SESSION_KEY, session ?? "", "tab");
  }
}
