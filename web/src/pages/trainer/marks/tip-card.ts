import type { Drill, Lesson, ScoredPhone, ScoredWord } from "../../../api/trainer";
import { byId, make, setText } from "../../../ui/dom";
import { makeSection } from "../comparison/section-panes";
import { drillButton } from "../lesson/drill";
import { decimal, type Message, pageLanguage, t } from "../translation/translate";
import { badge, withWholePhones } from "./grades";
import type { WordPart } from "./picks";

const UNUSUAL_Z = 2;
const TITLES = { right: "Well said", unsure: "Not sure", wrong: "What to fix" } as const;
const HOW_TO_STRESS = "Make the stressed syllable longer, louder and higher than the others.";

interface Tip {
  title: Message;
  content: (HTMLElement | string)[];
  /** The sound to draw, and the one to draw it over. */
  drawn?: [string, string?];
  /** The sound to drill, and its rival. */
  drilled?: [string, (string | null)?];
}

/** How to make the sounds of the sentence, or what went wrong in one of its words. */
export class TipCard {
  onDrill: (drill: Drill) => void = () => {};
  lesson: Lesson | undefined;
  private readonly section = makeSection();

  constructor() {
    byId("tip-section").append(this.section.element);
  }

  showSounds([first, second]: string[]): void {
    if (first === undefined) {
      const hint = t("After you record, choose a word or a sound to hear both versions and see how it is made.");
      return void this.show({ title: "Tip", content: [make("p", "soft", hint)] });
    }
    const rival = second === undefined ? "" : this.row(second, this.likeIn(second), "heard");
    const content = [this.row(first, this.likeIn(first)), rival];
    this.show({ title: "Sounds to watch", content, drawn: [first, second], drilled: [first, second ?? null] });
  }

  showScored(scored: ScoredWord, pick: WordPart): void {
    const word = scored.word.replace(/^\p{P}+|\p{P}+$/gu, "");
    const [phone, added] = [scored.phones[pick.phone ?? -1], scored.added[pick.added ?? -1]];
    if (scored.phones.length > 1 && scored.phones.every(({ heard }) => heard === null)) {
      const how = t("Listen to the example again, and say every word.");
      this.show({ title: "What to fix", content: [note(t("“{word}” was left out", { word }), how)] });
    } else if (phone) {
      this.show(this.aboutPhone(word, phone));
    } else if (added) {
      const title = t("In “{word}”, /{phone}/ was added", { word, phone: added.phone });
      const how = t("This word has no such sound there. Listen to the example, and leave it out.");
      this.show({ title: "What to fix", content: [this.row(added.phone, title, "heard", how)] });
    } else if (pick.isStress && scored.stress) {
      const { syllables, expected, heard } = scored.stress;
      const values = { word, heard: stressed(syllables, heard), expected: stressed(syllables, expected) };
      const title = t("“{word}” sounded like {heard}. Say {expected}.", values);
      this.show({ title: "What to fix", content: [note(title, t(HOW_TO_STRESS))] });
    } else if (scored.stress?.heard === null) {
      const expected = stressed(scored.stress.syllables, scored.stress.expected);
      const title = t("The trainer is not sure of the stress. Say {expected}.", { expected });
      this.show({ title: "Not sure", content: [note(title, t(HOW_TO_STRESS))] });
    } else {
      const how = t("It may have been right. Compare it with the example, and say it again.");
      this.show({ title: "Not sure", content: [note(t("The trainer is not sure of “{word}”", { word }), how)] });
    }
  }

  private aboutPhone(word: string, scored: ScoredPhone): Tip {
    const { phone, verdict, z } = scored;
    const heard = verdict === "wrong" && scored.heard !== phone ? scored.heard : undefined;
    const row = this.row(phone, t(verdictMessage(scored), { word, phone, heard: heard ?? "" }));
    row.querySelector("h3")?.append(" ", badge(scored));
    const rival = heard ? this.row(heard, t("What was heard: {sound}", { sound: this.likeIn(heard) }), "heard") : "";
    const zScores = { acoustic: decimal(z.acoustic), duration: decimal(z.duration) };
    const fine = make(
      "p",
      "fine",
      t(
        "Clarity {acoustic}, length {duration}. These are z-scores: most native speakers are between -2 and 2.",
        zScores,
      ),
    );
    const drilled: Tip["drilled"] = verdict === "right" ? undefined : [phone, heard];
    return { title: TITLES[verdict], content: [row, rival, fine], drawn: [phone, heard ?? undefined], drilled };
  }

  private tipOf(phone: string): { example: string; how: string } | undefined {
    return (this.lesson?.translated_tips[pageLanguage()] ?? this.lesson?.tips)?.[phone];
  }

  private likeIn(phone: string): string {
    const word = this.tipOf(phone)?.example;
    return word ? t("/{phone}/ as in “{word}”", { phone, word }) : `/${phone}/`;
  }

  private row(phone: string, title: string, kind = "", how = this.tipOf(phone)?.how ?? ""): HTMLElement {
    const words = make("div", "", make("h3", "", ...withWholePhones(title)), make("p", "", how));
    return make("div", `sound ${kind}`, make("span", "symbol", phone), words);
  }

  private show({ title, content, drawn, drilled }: Tip): void {
    const { lesson } = this;
    setText(byId("tip-title"), t(title));
    byId("tip").replaceChildren(...content);
    byId("tip-drill").replaceChildren(drilled ? drillButton(lesson?.drills ?? [], this.onDrill, ...drilled) : "");
    byId("tip-section").hidden = !drawn;
    if (drawn && lesson) this.section.showPhones(lesson.postures, ...drawn);
  }
}

/** Such as "ho-TEL". */
function stressed(syllables: string[], at: number | null): string {
  return syllables.map((syllable, index) => (index === at ? syllable.toUpperCase() : syllable.toLowerCase())).join("-");
}

function note(title: string, how: string): HTMLElement {
  return make("div", "sound whole-word", make("div", "", make("h3", "", title), make("p", "", how)));
}

function verdictMessage({ phone, heard, verdict, z }: ScoredPhone): Message {
  if (verdict === "right") return "In “{word}”, /{phone}/ was clear";
  if (verdict === "unsure") return "In “{word}”, the trainer is not sure of /{phone}/";
  if (heard === null) return "In “{word}”, /{phone}/ was left out";
  if (heard !== phone) return "In “{word}”, /{phone}/ sounded like /{heard}/";
  if (Math.abs(z.duration) < Math.max(UNUSUAL_Z, -z.acoustic)) return "In “{word}”, /{phone}/ was not clear";
  return z.duration < 0 ? "In “{word}”, /{phone}/ was too short" : "In “{word}”, /{phone}/ was too long";
}
