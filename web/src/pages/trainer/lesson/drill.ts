import { type Course, type Drill, fetchExample, type Lesson } from "../../../api/trainer";
import { Player } from "../../../audio/player";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { makeSection } from "../comparison/section-panes";
import { explain } from "../translation/problems";
import { t } from "../translation/translate";

const ROUNDS = 6;

type Pair = Drill["pairs"][number];
interface Round {
  pair: Pair;
  said: number;
  chosen?: number;
}

/** A button for the drill that sets `phone` against `rival`, or else against its usual one. Empty if there is none. */
export function drillButton(
  drills: Drill[],
  onDrill: (drill: Drill) => void,
  phone: string,
  rival?: string | null,
): HTMLElement | "" {
  const own = drills.filter(({ sounds }) => sounds.includes(phone));
  const drill = own.find(({ sounds }) => rival !== undefined && rival !== phone && sounds.includes(rival)) ?? own[0];
  if (!drill) return "";
  const label = t("Drill: {pair}", { pair: drill.pairs[0]?.join(" / ") ?? "" });
  return makeButton("chip drill-chip", () => onDrill(drill), make("i", "icon headphones"), label);
}

/** The first half of a drill: hear a word of a pair, and choose which it was. The learner then says both. */
export class DrillDialog {
  onSayBoth: (text: string, sounds: string[]) => void = () => {};
  private readonly dialog = byId<HTMLDialogElement>("drill");
  private readonly choices = [...byId("drill-choices").querySelectorAll("button")];
  private readonly next = byId("drill-next");
  private readonly section = makeSection();
  private readonly player = new Player();
  private readonly takes = new Map<string, Promise<AudioBuffer>>();
  private life = new AbortController();
  private course: Course = { lang: "", accent: "" };
  private carrier = "";
  private sounds: string[] = [];
  private rounds: Round[] = [];
  private number = 0;
  private latestPlay = 0;

  constructor() {
    byId("drill-section").append(this.section.element);
    byId("drill-play").addEventListener("click", () => this.play(this.round.said));
    this.choices.forEach((button, index) => {
      button.addEventListener("click", () => this.choose(index));
    });
    this.next.addEventListener("click", () => (this.number < ROUNDS - 1 ? this.ask(this.number + 1) : this.sayBoth()));
    this.dialog.addEventListener("close", () => {
      this.life.abort();
      this.player.pause();
    });
  }

  open({ sounds, pairs, carrier }: Drill, lesson: Lesson, course: Course): void {
    this.life = new AbortController();
    this.takes.clear();
    [this.course, this.carrier] = [course, carrier];
    this.sounds = sounds.filter((sound) => sound !== null);
    // Each word is drawn afresh, so earlier answers give nothing away.
    this.rounds = Array.from({ length: ROUNDS }, (_, number) => ({
      pair: pairs[number % pairs.length] as Pair,
      said: Math.round(Math.random()),
    }));
    setText(byId("drill-sounds"), this.sounds.map((sound) => `/${sound}/`).join(" – "));
    byId("drill-choices").lang = byId("drill-carrier").lang = course.lang;
    setText(byId("drill-carrier"), carrier.replace("{}", "____"));
    this.dialog.showModal();
    this.section.showPair(lesson.postures, sounds[0], sounds[1] ?? sounds[0]);
    this.ask(0);
  }

  private get round(): Round {
    return this.rounds[this.number] as Round;
  }

  private ask(number: number): void {
    this.number = number;
    this.show();
    // There is nothing to choose until the word has been heard.
    for (const button of this.choices) button.disabled = true;
    byId("drill-play").focus();
    this.play(this.round.said);
    // The other word is wanted after the answer, and the next round's soon after.
    for (const word of this.rounds.slice(number, number + 2).flatMap(({ pair }) => pair))
      this.take(word).catch(() => {});
  }

  /** After the answer, each word can be heard. */
  private choose(index: number): void {
    if (this.round.chosen !== undefined) return void this.play(index);
    this.round.chosen = index;
    this.show();
    this.next.focus();
  }

  private show(): void {
    const { pair, said, chosen } = this.round;
    const isAnswered = chosen !== undefined;
    this.choices.forEach((button, index) => {
      const grade = !isAnswered ? "" : index === said ? "good" : index === chosen ? "poor" : "";
      button.className = `button large ${grade}`;
      button.replaceChildren(isAnswered ? make("i", "icon play") : "", pair[index] ?? "");
    });
    const dots = this.rounds.map((round) => {
      const isRight = round.chosen === round.said;
      return round.chosen === undefined
        ? make("span", "", "•")
        : make("span", isRight ? "good" : "poor", isRight ? "✓" : "✕");
    });
    byId("drill-rounds").replaceChildren(...dots);
    const isLast = this.number === ROUNDS - 1;
    const right = this.rounds.filter((round) => round.chosen === round.said).length;
    const word = pair[said] ?? "";
    const answer = t(chosen === said ? "Yes, it was “{word}”." : "No, it was “{word}”. Press each word to compare.", {
      word,
    });
    const total = isLast ? t("You heard {right} of {count} correctly.", { right, count: ROUNDS }) : "";
    setText(byId("drill-status"), isAnswered ? `${answer} ${total}` : t("Which word do you hear?"));
    setText(this.next, t(isLast ? "Now say both" : "Next word"));
    this.next.classList.toggle("unseen", !isAnswered);
  }

  private async play(index: number): Promise<void> {
    const [request, { signal }] = [++this.latestPlay, this.life];
    const [button, error] = [byId("drill-play"), byId("drill-error")];
    this.player.pause();
    this.player.wake();
    setText(error, "");
    button.ariaBusy = "true";
    try {
      const audio = await this.take(this.round.pair[index] ?? "");
      if (request !== this.latestPlay || signal.aborted) return;
      this.player.load(audio);
      this.player.play();
      for (const choice of this.choices) choice.disabled = false;
    } catch (problem) {
      if (request !== this.latestPlay || signal.aborted) return;
      setText(error, explain(problem));
    }
    button.ariaBusy = null;
  }

  private take(word: string): Promise<AudioBuffer> {
    const known = this.takes.get(word);
    if (known) return known;
    const take = fetchExample(this.carrier.replace("{}", word), this.course, this.life.signal).then(
      ({ audio }) => audio,
    );
    this.takes.set(word, take);
    take.catch(() => this.takes.get(word) === take && this.takes.delete(word));
    return take;
  }

  /** Has the learner say the first pair that was misheard, or else the first pair. */
  private sayBoth(): void {
    const { pair } = this.rounds.find(({ said, chosen }) => said !== chosen) ?? (this.rounds[0] as Round);
    this.dialog.close();
    this.onSayBoth(`${pair.join(", ")}.`, this.sounds);
  }
}
