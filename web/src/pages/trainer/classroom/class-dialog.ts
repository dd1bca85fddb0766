import {
  type ClassLearner,
  type ClassSound,
  type ClassSummary,
  type ExampleWords,
  fetchClass,
  fetchClassHistory,
  resetPassphrase,
} from "../../../api/classroom";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { GUEST } from "../history/learner";
import { describeError } from "../marks/grades";
import { explain } from "../translation/problems";
import { dayOf, decimal, t } from "../translation/translate";

/** The teacher's view of the class. The key and all that it showed are forgotten when the view closes. */
export class ClassDialog {
  private readonly dialog = byId<HTMLDialogElement>("class");
  private readonly field = byId<HTMLInputElement>("teacher-key");
  private readonly language = byId<HTMLSelectElement>("class-language");
  private key = "";
  private shownLang = "";
  private latest = 0;

  constructor() {
    byId("class-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.key = this.field.value;
      this.refresh();
    });
    this.language.addEventListener("change", () => this.refresh());
    byId("class-refresh").addEventListener("click", () => this.refresh());
    byId("class-export").addEventListener("click", () => {
      this.attempt(async () => saveFile(await fetchClassHistory(this.key), "class-history.csv"));
    });
    this.dialog.addEventListener("close", () => {
      this.key = this.field.value = "";
      this.latest++;
      this.show(undefined);
    });
  }

  open(lang: string): void {
    this.language.value = this.shownLang = lang;
    setText(byId("class-error"), "");
    this.dialog.showModal();
    this.field.focus();
  }

  private refresh(): Promise<void> {
    const request = ++this.latest;
    return this.attempt(async () => {
      const lang = this.language.value;
      const summary = await fetchClass(this.key, lang).catch((error) => {
        // The table that stays is still the last language's.
        if (request === this.latest) this.language.value = this.shownLang;
        throw error;
      });
      if (request !== this.latest) return;
      this.shownLang = lang;
      const hadFocus = document.activeElement?.closest("#class-form");
      this.show(summary);
      if (hadFocus) this.language.focus();
    });
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    setText(byId("class-error"), "");
    await work().catch((problem) => setText(byId("class-error"), explain(problem)));
  }

  private show(summary: ClassSummary | undefined): void {
    const { learners = [], sounds = [], examples = {} } = summary ?? {};
    byId("class-form").hidden = summary !== undefined;
    byId("class-view").hidden = summary === undefined;
    const active = learners.filter(({ attempts }) => attempts > 0).length;
    const none = make(
      "li",
      "soft",
      t(active ? "No sound is weak at the moment." : "Nobody has practised this language yet."),
    );
    const rows = sounds.map((sound) => soundRow(sound, active, examples));
    byId("class-sounds").replaceChildren(...(rows.length ? rows : [none]));
    byId("class-learners").replaceChildren(...learners.map((learner) => this.learnerRow(learner, examples)));
  }

  private learnerRow(learner: ClassLearner, examples: ExampleWords): HTMLElement {
    const { name, is_locked, attempts, last_time, score, weak_sounds } = learner;
    const title = Object.assign(make("th", "", make("bdi", "", shown(name))), {
      scope: "row",
    });
    const cells = [
      String(attempts),
      last_time ? dayOf(last_time) : "–",
      score === null ? "–" : decimal(score),
      weak_sounds.map((phone) => withExample(phone, examples)).join(", "),
    ];
    const lock = make("td", "");
    if (is_locked) lock.append(makeButton("chip", () => this.confirmReset(name, lock), t("Reset passphrase")));
    return make("tr", "", title, ...cells.map((text) => make("td", "", text)), lock);
  }

  /** A reset shuts the learner out until they are told the new passphrase, so it takes a second press. */
  private confirmReset(name: string, cell: HTMLElement): void {
    const reset = async () => {
      confirm.disabled = true;
      await this.attempt(async () => {
        const passphrase = make("code", "", await resetPassphrase(this.key, name));
        cell.replaceChildren(
          Object.assign(make("span", "", t("New passphrase:"), " ", passphrase), { role: "status" }),
        );
      });
      confirm.disabled = false;
    };
    const confirm = makeButton("chip danger", reset, t("Yes, reset it"));
    cell.replaceChildren(confirm);
    confirm.focus();
  }
}

function shown(name: string): string {
  return name === GUEST ? t(GUEST) : name;
}

/** Many teachers do not read IPA. */
function withExample(phone: string, examples: ExampleWords): string {
  return examples[phone] ? `/${phone}/ (${examples[phone]})` : `/${phone}/`;
}

function soundRow(sound: ClassSound, active: number, examples: ExampleWords): HTMLElement {
  const { phone, heard } = sound;
  const word = examples[phone];
  const title = word ? t("/{phone}/ as in “{word}”", { phone, word }) : `/${phone}/`;
  const mistake = describeError(sound).replace(`/${heard}/`, () => withExample(heard ?? "", examples));
  const count = sound.learners.length;
  const extent = t("Weak for {count} of {active}", { count, active });
  const share = Object.assign(make("progress", ""), { max: active, value: count, ariaHidden: "true" });
  const names = sound.learners.map(shown).join(", ");
  const about = make(
    "div",
    "",
    make("h3", "", title),
    make("p", "slip", mistake),
    share,
    make("p", "", `${extent}: ${names}`),
  );
  return make("li", "sound heard", make("span", "symbol", phone), about);
}
