import type { Report, ScoredPhone, ScoredWord, Span } from "../../../api/trainer";
import { byId, make, makeButton } from "../../../ui/dom";
import { pageLanguage, t } from "../translation/translate";
import { badge, describeError, gradeOf, spoken } from "./grades";
import { hasWrongStress, isSame, type WordPart } from "./picks";

/** The sentence, in large type. Once it is scored, each word and phone is marked. One tab stop, then arrow keys. */
export class SentenceView {
  onPick: (pick: WordPart) => void = () => {};
  private readonly root = byId("sentence");
  private buttons: { element: HTMLElement; pick: WordPart; span: Span }[] = [];

  constructor() {
    this.root.addEventListener("keydown", (event) => {
      const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
      const index = this.buttons.findIndex(({ element }) => element === event.target);
      if (step && !event.altKey) this.buttons[index + step]?.element.focus();
    });
    this.root.addEventListener("focusin", ({ target }) => this.setTabStop(target));
  }

  /** Without `text`, the learner is to speak freely. */
  showText(text: string | undefined): void {
    this.buttons = [];
    const whole = make("span", text === undefined ? "whole hint" : "whole", text ?? t("Say anything you like."));
    if (text === undefined) whole.lang = pageLanguage();
    this.root.replaceChildren(whole);
  }

  showWords(words: readonly (Span & { word: string })[]): void {
    this.buttons = [];
    this.fill(
      words.map((word, index) => make("span", "word", this.button("spelling", { word: index }, word, word.word))),
    );
  }

  showReport({ words }: Report): void {
    this.buttons = [];
    this.fill(words.map((word, index) => this.scoredWord(word, index)));
  }

  select(picked: WordPart | undefined): void {
    for (const { element, pick } of this.buttons) {
      const isPicked = isSame(pick, picked);
      element.ariaCurrent = isPicked ? "true" : null;
      if (isPicked) this.setTabStop(element);
    }
  }

  /** Lights what is being said at `seconds`. */
  follow(seconds: number | undefined): void {
    for (const { element, span } of this.buttons) {
      element.classList.toggle("now", seconds !== undefined && span.start <= seconds && seconds < span.end);
    }
  }

  private scoredWord(word: ScoredWord, index: number): HTMLElement {
    if (word.phones.length === 0) return make("span", "word", make("span", "spelling", word.word));
    const spelling = this.button(`spelling ${gradeOf(word).name}`, { word: index }, word, word.word);
    spelling.ariaLabel = `${word.word}: ${spoken(word)}`;
    const addedBefore = (place: number) =>
      word.added.flatMap(({ phone, before }, added) => {
        const label = t("/{phone}/ was added", { phone });
        return before === place ? [this.fault({ word: index, added }, `+${phone}`, label)] : [];
      });
    const sounds = word.phones.flatMap((phone, number) => [
      ...addedBefore(number),
      this.scoredPhone(phone, { word: index, phone: number }),
    ]);
    sounds.push(...addedBefore(word.phones.length));
    if (hasWrongStress(word)) {
      sounds.push(this.fault({ word: index, isStress: true }, t("stress"), t("The stress was on the wrong syllable")));
    }
    const score = badge(word);
    score.ariaHidden = "true";
    return make("span", "word", score, spelling, make("span", "phones", ...sounds));
  }

  private scoredPhone(phone: ScoredPhone, pick: WordPart): HTMLElement {
    const { name, sign } = gradeOf(phone);
    const button = this.button(`phone ${name}`, pick, phone, phone.phone);
    if (phone.verdict !== "right") button.append(make("small", "", sign));
    const slip = phone.verdict === "wrong" && describeError(phone);
    button.ariaLabel = button.title = [`/${phone.phone}/: ${spoken(phone)}`, slip].filter(Boolean).join(", ");
    return button;
  }

  /** Something wrong with a word that is none of its own sounds. */
  private fault(pick: WordPart, text: string, label: string): HTMLElement {
    const button = this.button("phone extra poor", pick, { start: 0, end: 0 }, text);
    button.ariaLabel = button.title = label;
    return button;
  }

  private button(className: string, pick: WordPart, span: Span, text: string): HTMLElement {
    const element = makeButton(className, () => this.onPick(pick), text);
    this.buttons.push({ element, pick, span });
    return element;
  }

  private fill(words: HTMLElement[]): void {
    this.root.replaceChildren(...words.flatMap((word) => [word, " "]));
    this.setTabStop(this.buttons[0]?.element);
  }

  private setTabStop(stop: unknown): void {
    for (const { element } of this.buttons) element.tabIndex = element === stop ? 0 : -1;
  }
}
