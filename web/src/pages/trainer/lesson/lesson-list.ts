import type { LessonSentence, Progress } from "../../../api/trainer";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { badge } from "../marks/grades";
import { onLanguage, t } from "../translation/translate";

/** The lesson's sentences, each with the learner's latest mark, and the steps from one to the next. */
export class LessonList {
  onChoose: (text: string) => void = () => {};
  private readonly list = byId("sentences");
  private rows: { sentence: LessonSentence; button: HTMLElement; mark: HTMLElement; note: HTMLElement }[] = [];
  private latest = new Map<string, Progress["attempts"][number]>();
  private current = -1;

  constructor() {
    onLanguage(() => this.showNotes());
    byId("previous").addEventListener("click", () => this.step(-1));
    byId("next").addEventListener("click", () => this.step(1));
    this.list.addEventListener("keydown", (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.rows[this.rows.findIndex(({ button }) => button === event.target) + step]?.button.focus();
    });
  }

  show(sentences: LessonSentence[], lang: string): void {
    this.current = -1;
    this.rows = sentences.map((sentence) => {
      const text = make("span", "", sentence.text);
      text.lang = lang;
      const [mark, note] = [make("span", "mark"), make("small", "")];
      const button = makeButton("row", () => this.onChoose(sentence.text), text, mark, note);
      return { sentence, button, mark, note };
    });
    this.list.replaceChildren(...this.rows.map(({ button }) => make("li", "", button)));
    this.showAttempts([]);
  }

  /** "Sentence 3 of 25", if `text` is in the lesson. */
  placeOf(text: string | undefined): string | undefined {
    const number = this.rows.findIndex(({ sentence }) => sentence.text === text) + 1;
    return number ? t("Sentence {number} of {count}", { number, count: this.rows.length }) : undefined;
  }

  /** Returns the lesson's entry for `text`, if it has one. */
  select(text: string | undefined): LessonSentence | undefined {
    const index = this.rows.findIndex(({ sentence }) => sentence.text === text);
    const row = this.rows[index];
    if (row) this.current = index;
    this.rows.forEach(({ button }, number) => {
      button.ariaCurrent = number === index ? "true" : null;
      button.tabIndex = number === Math.max(0, this.current) ? 0 : -1;
    });
    // Not scrollIntoView, which on a phone would also move the page away from the sentence.
    const hidden = row ? row.button.offsetTop - this.list.scrollTop : 0;
    if (hidden < 0 || hidden > this.list.clientHeight - 60) this.list.scrollTop += hidden - this.list.clientHeight / 3;
    return row?.sentence;
  }

  showAttempts(attempts: Progress["attempts"]): void {
    this.latest = new Map(attempts.map((attempt) => [attempt.text, attempt]));
    this.showNotes();
  }

  private showNotes(): void {
    for (const { sentence, mark, note } of this.rows) {
      const attempt = this.latest.get(sentence.text);
      mark.replaceChildren(attempt ? badge(attempt) : "");
      const about = [
        sentence.pair.join(" / "),
        sentence.teacher && t("from your teacher"),
        sentence.recorded && t("native recording"),
      ];
      setText(note, about.filter(Boolean).join(" · ") || sentence.sounds.map((sound) => `/${sound}/`).join(" "));
    }
    const done = this.rows.filter(({ sentence }) => this.latest.has(sentence.text)).length;
    setText(byId("done"), this.rows.length ? t("{done} of {count} tried", { done, count: this.rows.length }) : "");
  }

  private step(by: number): void {
    // Before any sentence is chosen, a step back leads to the last one.
    const row = this.rows.at(Math.max(this.current + by, -1) % this.rows.length);
    if (row) this.onChoose(row.sentence.text);
  }
}
