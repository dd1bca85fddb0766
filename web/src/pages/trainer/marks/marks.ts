import type { Attempt, Lesson, Report, ScoredPhone, Span } from "../../../api/trainer";
import { byId, setText } from "../../../ui/dom";
import { decimal, onLanguage, t } from "../translation/translate";
import { showDelivery } from "./delivery";
import { gradeOf, spoken } from "./grades";
import { mostPressing, type WordPart } from "./picks";
import { SentenceView } from "./sentence-view";
import { TipCard } from "./tip-card";

// From this score up, a sentence with a fault is called "not yet" right, and not poor.
const NEARLY = 7;

/** The feedback on a sentence: the marks of its words and sounds, the total, the tip and the delivery. */
export class Marks {
  onPick: (pick: WordPart) => void = () => {};
  readonly tipCard = new TipCard();
  private readonly sentence = new SentenceView();
  private text: string | undefined = "";
  private sounds: string[] = [];
  private words: readonly (Span & { word: string })[] | undefined;
  private attempt: Attempt | undefined;
  private picked: WordPart | undefined;
  private isPlain = false;

  constructor() {
    this.sentence.onPick = (pick) => {
      this.picked = pick;
      this.showPicked(this.report);
      this.onPick(pick);
    };
    onLanguage(() => this.show());
  }

  set lesson(lesson: Lesson) {
    this.tipCard.lesson = lesson;
  }

  get pickedPhone(): ScoredPhone | undefined {
    return this.picked && this.attempt?.report.words[this.picked.word]?.phones[this.picked.phone ?? -1];
  }

  reset(text: string | undefined, sounds: string[]): void {
    [this.text, this.sounds] = [text, sounds];
    this.words = this.attempt = this.picked = undefined;
    this.show();
    setText(byId("announcement"), "");
  }

  /** The example's words, which can be played before there is an attempt. */
  setWords(words: readonly (Span & { word: string })[]): void {
    this.words = words;
    if (!this.attempt) this.show();
  }

  setAttempt(attempt: Attempt): void {
    this.attempt = attempt;
    this.picked = mostPressing(attempt.report.words, this.sounds);
    this.show();
    setText(byId("announcement"), byId("total").ariaLabel ?? "");
  }

  setPlain(isPlain: boolean): void {
    this.isPlain = isPlain;
    this.show();
  }

  follow(seconds: number | undefined): void {
    this.sentence.follow(seconds);
  }

  /** The plain score replaces only the numbers. It misses some wrong sounds, so the verdicts stay calibrated. */
  private get report(): Report | undefined {
    if (!this.attempt || !this.isPlain) return this.attempt?.report;
    const { report, plain } = this.attempt;
    const words = report.words.map((word, index) => {
      const { score, phones } = plain.words[index] ?? word;
      return {
        ...word,
        score,
        phones: word.phones.map((it, place) => ({ ...it, score: (phones[place] ?? it).score })),
      };
    });
    return { ...report, score: plain.score, words };
  }

  private show(): void {
    const { report } = this;
    if (report) this.sentence.showReport(report);
    else if (this.words) this.sentence.showWords(this.words);
    else this.sentence.showText(this.text);
    this.showPicked(report);
    this.showTotal(report);
    showDelivery(report);
  }

  private showPicked(report: Report | undefined): void {
    const { picked } = this;
    this.sentence.select(picked);
    const word = picked && report?.words[picked.word];
    if (!report || !picked || !word) return void this.tipCard.showSounds(this.sounds);
    const isWhole = Object.keys(picked).length === 1;
    this.tipCard.showScored(word, (isWhole && mostPressing(report.words, this.sounds, picked.word)) || picked);
  }

  private showTotal(report: Report | undefined): void {
    const total = byId("total");
    const marked = { score: report?.score ?? 0, verdict: this.attempt?.verdict ?? "unsure" };
    const isNearly = marked.verdict === "wrong" && marked.score >= NEARLY;
    total.hidden = !report;
    total.className = `total ${isNearly ? "fair" : gradeOf(marked).name}`;
    total.ariaLabel = t("Your score: {score}", { score: spoken(marked) });
    total.style.setProperty("--share", String(marked.score / 10));
    setText(byId("total-score"), report ? decimal(marked.score) : "");
    setText(byId("total-grade"), t(isNearly ? "not yet" : gradeOf(marked).label));
  }
}
