import { confirmDeletion } from "../api/uses";
import { byId, make, makeButton, setText } from "../ui/dom";
import { Notice } from "../ui/notice";
import type { Portrait } from "../ui/portrait";
import { keep, recall } from "../ui/storage";
import { inPageWords } from "../ui/wording";
import { addCharacter, type CharacterEntry, DEFAULT_ID, listCharacters, removeCharacter } from "./client";

const STORAGE_KEY = "talking-avatar/character/1";
const PARAMETER = "character";
const ADDED = new Intl.DateTimeFormat(undefined, {
  day: "numeric",
  month: "short",
  hour: "numeric",
  minute: "numeric",
});

/** The server's characters, and which of them is on stage. The page's address names that one. */
export class Picker {
  /** Called once another character is on stage. */
  onChange: (id: string) => void = () => {};
  mayChange: () => boolean = () => true;
  current: CharacterEntry | undefined;
  private entries: CharacterEntry[] = [];
  private latestChoice = 0;
  private readonly mouthNotice = new Notice();

  constructor(
    private readonly portrait: Portrait,
    private readonly notice: Notice,
  ) {
    byId("characters").addEventListener("toggle", () => this.refresh());
    this.start();
  }

  async add(files: readonly File[]): Promise<void> {
    if (!this.mayChange()) return;
    this.notice.clear();
    setBusy(true);
    try {
      const entry = await addCharacter(files);
      await this.refresh();
      await this.choose(entry);
    } catch (error) {
      this.notice.show(error);
    } finally {
      setBusy(false);
    }
  }

  /** Why the character on stage cannot speak as it is mapped now. */
  showProblem(problem: string | null): void {
    this.mouthNotice.set(problem);
  }

  private async start(): Promise<void> {
    await this.refresh();
    const named = new URL(location.href).searchParams.get(PARAMETER);
    // "built-in" is listed only if the server was started with --character, which then overrides the stored choice.
    const isGiven = this.entries.some(({ id }) => id === "built-in");
    const wanted = this.entries.find(
      ({ id }) => id === (named ?? (isGiven ? DEFAULT_ID : (recall(STORAGE_KEY) ?? DEFAULT_ID))),
    );
    if (named && !wanted) this.notice.show("The server no longer has the character of this address.");
    if (wanted) await this.choose(wanted);
    const isStillEmpty = !this.current && this.latestChoice <= Number(Boolean(wanted));
    if (isStillEmpty && wanted?.id !== DEFAULT_ID) await this.choose(this.fallback);
  }

  private get fallback(): CharacterEntry {
    return this.entries[0] ?? { id: DEFAULT_ID, name: "", problem: null, removable: false };
  }

  private async choose(entry: CharacterEntry): Promise<void> {
    const thisChoice = ++this.latestChoice;
    try {
      await this.portrait.load(entry.id);
      if (thisChoice !== this.latestChoice) return;
      this.current = entry;
      remember(entry.id);
      this.showProblem(entry.problem);
      this.onChange(entry.id);
    } catch (error) {
      this.notice.show(error);
    }
    this.list();
  }

  private async remove(entry: CharacterEntry): Promise<void> {
    const question = `Remove ${entry.name} and its mapping from the server?`;
    await this.notice.attempt(async () => {
      if (await confirmDeletion(question, "characters", entry.id)) await removeCharacter(entry.id);
    });
    await this.refresh();
    byId("add-character").focus();
    if (!this.entries.some(({ id }) => id === this.current?.id)) await this.choose(this.fallback);
  }

  private async refresh(): Promise<void> {
    // A lost server has a notice of its own.
    this.entries = await listCharacters().catch(() => this.entries);
    this.list();
  }

  private list(): void {
    const list = byId("character-list");
    const hadFocus = list.contains(document.activeElement);
    list.replaceChildren(...this.entries.map((entry) => this.row(entry)));
    if (hadFocus) list.querySelector<HTMLElement>(":checked")?.focus();
    byId<HTMLButtonElement>("edit-mapping").disabled = !this.current;
  }

  private row(entry: CharacterEntry): HTMLElement {
    const radio = Object.assign(make("input", ""), { type: "radio", name: "character" });
    radio.checked = entry.id === this.current?.id;
    radio.addEventListener("change", () => {
      this.notice.clear();
      if (this.mayChange()) this.choose(entry);
      else this.list();
    });
    const about = make("span", "about", make("span", "one-line", entry.name));
    if (entry.added) about.append(make("span", "added one-line", ADDED.format(1000 * entry.added)));
    const label = make("label", "", radio, about);
    label.title = entry.problem ? inPageWords(entry.problem) : entry.name;
    if (entry.problem) label.append(make("span", "tag", "Cannot speak"));
    const remove = makeButton("button quiet round", () => this.remove(entry), make("i", "icon close"));
    remove.setAttribute("aria-label", `Remove ${entry.name}`);
    return make("div", "character", label, ...(entry.removable ? [remove] : []));
  }
}

function setBusy(isBusy: boolean): void {
  byId("figure").classList.toggle("receiving", isBusy);
  byId<HTMLButtonElement>("add-character").disabled = isBusy;
  setText(byId("add-character-label"), isBusy ? "Adding…" : "Add character");
}

function remember(id: string): void {
  const address = new URL(location.href);
  if (id === DEFAULT_ID) address.searchParams.delete(PARAMETER);
  else address.searchParams.set(PARAMETER, id);
  history.replaceState(null, "", address);
  keep(STORAGE_KEY, id);
}
