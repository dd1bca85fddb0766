import {
  type Course,
  type Drill,
  deleteHistory,
  fetchHistory,
  fetchProgress,
  type Progress,
  type Proposal,
} from "../../../api/trainer";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { drillButton } from "../lesson/drill";
import { badge, describeError, withWholePhones } from "../marks/grades";
import type { Preferences } from "../preferences";
import { TranslatedNotice } from "../translation/notice";
import { codeOf } from "../translation/problems";
import { decimal, onLanguage, t } from "../translation/translate";
import { GUEST, type Learner } from "./learner";
import { ProgressChart, recentMean } from "./progress-chart";

/** The learner's history: the chart, the weakest sounds with what trains them, export and deletion. */
export class ProgressPanel {
  onChoose: (text: string) => void = () => {};
  onDrill: (drill: Drill) => void = () => {};
  onAttempts: (attempts: Progress["attempts"]) => void = () => {};
  private readonly chart = new ProgressChart();
  private readonly notice = new TranslatedNotice();
  private course: Course | undefined;
  private drills: Drill[] = [];
  private progress: Progress | undefined;
  private latest = 0;

  constructor(
    private readonly preferences: Preferences,
    private readonly learner: Learner,
  ) {
    for (const kind of ["csv", "json"]) {
      byId(`export-${kind}`).addEventListener("click", () => this.notice.attempt(() => this.download(kind)));
    }
    byId("delete").addEventListener("click", () => {
      setText(byId("delete-title"), t("Delete the history of {name}?", { name: learner.shownName }));
      byId("delete-lock").hidden = !this.progress?.has_passphrase;
      byId<HTMLDialogElement>("delete-question").showModal();
    });
    byId("delete-confirm").addEventListener("click", () => {
      this.notice.attempt(() => deleteHistory(learner.who).then(() => this.refresh()));
    });
    byId("unlock").addEventListener("click", () => learner.askToUnlock());
    // Another tab may have added to it.
    document.addEventListener("visibilitychange", () => document.hidden || this.refresh());
    onLanguage(() => this.show(this.progress));
  }

  open(course: Course, drills: Drill[]): void {
    [this.course, this.drills] = [course, drills];
    this.clear();
    this.refresh();
  }

  /** An answer that is still on its way is dropped too. */
  clear(): void {
    this.latest++;
    this.show(undefined);
  }

  async refresh(): Promise<void> {
    if (!this.course) return;
    const request = ++this.latest;
    try {
      const progress = await fetchProgress(this.learner.who, this.course, this.preferences.isPlain);
      if (request !== this.latest) return;
      this.notice.clear();
      this.learner.learnOfLock(progress.has_passphrase ? "unlocked" : "none");
      this.show(progress);
    } catch (error) {
      if (request !== this.latest) return;
      if (codeOf(error) !== "locked") return this.notice.show(error);
      this.learner.learnOfLock("locked");
      this.show(undefined);
    }
  }

  private show(progress: Progress | undefined): void {
    this.progress = progress;
    const attempts = progress?.attempts ?? [];
    setText(byId("summary"), this.summary());
    this.chart.show(attempts);
    const none = t(
      attempts.length ? "No sound is weak at the moment." : "The sounds that need practice will appear here.",
    );
    const rows = progress?.proposals.map((proposal) => this.row(proposal)) ?? [];
    byId("proposals").replaceChildren(...(rows.length ? rows : [make("li", "soft", none)]));
    const names = progress?.learners.filter((name) => name !== GUEST);
    if (names) byId("learners").replaceChildren(...names.map((name) => new Option(name)));
    byId<HTMLFieldSetElement>("history-tools").disabled = !progress?.has_history;
    byId("unlock").hidden = !this.learner.isLocked;
    this.onAttempts(attempts);
  }

  private summary(): string {
    const { progress, learner } = this;
    const name = progress && !learner.isGuest ? progress.name : learner.shownName;
    if (!progress) return t(learner.isLocked ? "The history of {name} is locked" : "Loading…", { name });
    const count = progress.attempts.length;
    if (count === 0) return t("{name}: no attempts yet", { name });
    const values = { name, count, score: decimal(recentMean(progress.attempts)) };
    return t(
      count === 1 ? "{name}: 1 attempt, {score} out of 10" : "{name}: {count} attempts, lately {score} out of 10",
      values,
    );
  }

  private row(proposal: Proposal): HTMLElement {
    const { phone, heard, score, tries, words, sentences } = proposal;
    const count = t(tries === 1 ? "1 recent try" : "{count} recent tries", { count: tries });
    const note = [count, describeError(proposal)].filter(Boolean).join(", ");
    const chips = [...words, ...sentences].map((text) => {
      return Object.assign(
        makeButton("chip", () => this.onChoose(text), text),
        { lang: this.course?.lang ?? "" },
      );
    });
    const choices = make("div", "chips", drillButton(this.drills, this.onDrill, phone, heard), ...chips);
    const about = make(
      "div",
      "",
      make("p", "", badge({ score, verdict: "wrong" }), ...withWholePhones(` · ${note}`)),
      choices,
    );
    return make("li", "sound", make("span", "symbol", phone), about);
  }

  private async download(kind: string): Promise<void> {
    saveFile(await fetchHistory(this.learner.who, kind), `pronunciation-history.${kind}`);
  }
}
