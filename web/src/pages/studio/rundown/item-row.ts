import { CHARACTERS, type Item, type Readiness, type Settings, type Status } from "../../../studio/show";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { inPageWords } from "../../../ui/wording";
import { characterName } from "../desk/names";
import { iconButton } from "../rows";
import { clockOf, titleOf } from "./items";

export interface RowActions {
  command(action: "cue" | "take"): void;
  toggle(): void;
  change(fields: Partial<Item>): void;
  move(by: number): void;
  remove(): void;
}

/** One item of the rundown's list. A click makes it the next, and it opens into a form. */
export class ItemRow {
  readonly element = make("li", "item");
  private readonly badge = make("b", "badge");
  private readonly title = make("span", "item-title");
  private readonly about = make("span", "item-about");
  private readonly note = make("p", "item-note");
  private readonly edit: HTMLElement;
  private form: HTMLFormElement | undefined;

  constructor(
    private readonly number: number,
    private readonly actions: RowActions,
  ) {
    const text = make("span", "item-text", this.title, this.about);
    const cue = makeButton("item-cue", () => actions.command("cue"), this.badge, text);
    Object.assign(cue, { title: "Click to make it the next, or drag to move it" });
    this.title.dir = "auto";
    this.edit = iconButton("edit", `Edit item ${number}`, actions.toggle);
    const take = iconButton("play", `Take item ${number}`, () => actions.command("take"));
    this.element.append(Object.assign(make("div", "item-head", cue, this.edit, take), { draggable: true }), this.note);
    setText(this.badge, String(number));
  }

  show(item: Item, readiness: Readiness | undefined, settings: Settings, isOpen: boolean): void {
    const { show } = settings;
    const { state = "preparing", seconds = null, note = "" } = readiness ?? {};
    const about = [
      show.second.enabled && characterName(show, item.character),
      item.recording && (item.text.trim() ? item.recording : "Recording"),
      item.emotion,
      { ready: clockOf(seconds ?? 0), preparing: "Preparing…", failed: "Not ready" }[state],
      item.follow && "then the next",
    ];
    this.element.dataset.state = state;
    this.badge.dataset.character = String(item.character);
    setText(this.title, titleOf(item));
    setText(this.about, about.filter(Boolean).join(" · "));
    setText(this.note, note && inPageWords(note));
    this.note.classList.toggle("one-line", !isOpen && state !== "failed");
    this.edit.ariaExpanded = String(isOpen);
    if (isOpen) this.fill(this.form ?? this.open(), item, settings);
    else {
      const { form } = this;
      this.form = undefined;
      form?.remove();
    }
  }

  light({ next, on_air: onAir }: Status["rundown"]): void {
    const isOnAir = onAir?.number === this.number;
    this.element.classList.toggle("next", next === this.number);
    this.element.classList.toggle("taken", isOnAir);
    const played = isOnAir && onAir.seconds ? `${(100 * onAir.elapsed) / onAir.seconds}%` : "";
    if (this.element.style.getPropertyValue("--played") !== played) this.element.style.setProperty("--played", played);
  }

  focus(name: string): void {
    (this.form?.elements.namedItem(name) as HTMLElement | null)?.focus();
  }

  private open(): HTMLFormElement {
    const { actions } = this;
    const form = byId<HTMLTemplateElement>("item-form").content.firstElementChild?.cloneNode(true) as HTMLFormElement;
    form.addEventListener("change", ({ target }) => {
      // A field that is removed while it is typed in reports a change, when this row may hold another item.
      if (form !== this.form) return;
      const { name, value, checked } = target as HTMLInputElement;
      actions.change({ [name]: { follow: checked, character: Number(value) }[name] ?? value });
    });
    const buttons = { up: () => actions.move(-1), down: () => actions.move(1), delete: actions.remove };
    for (const [name, act] of Object.entries(buttons)) field(form, name).addEventListener("click", act);
    this.element.append(form);
    this.form = form;
    return form;
  }

  private fill(form: HTMLFormElement, item: Item, { show, recordings }: Settings): void {
    const [text, who] = [field(form, "text"), field<HTMLSelectElement>(form, "character")];
    if (text !== document.activeElement) text.value = item.text;
    text.placeholder = item.recording ? "A note for the operator" : "What the character says";
    for (const character of CHARACTERS) setText(who.options[character - 1] as Element, characterName(show, character));
    who.value = String(item.character);
    (who.closest("label") as HTMLElement).hidden = !show.second.enabled && item.character === 1;
    const file = field<HTMLSelectElement>(form, "recording");
    const names = [...new Set([...recordings, item.recording])];
    // Replacing the options would shut a menu that is open.
    if (`${[...file.options].map(({ value }) => value)}` !== `${names}`) {
      file.replaceChildren(...names.map((name) => new Option(name, name)));
    }
    file.value = item.recording;
    (file.closest("label") as HTMLElement).hidden = !item.recording;
    const emotion = field<HTMLSelectElement>(form, "emotion");
    setText(emotion.options[0] as Element, item.recording ? "Follow voice" : "As written");
    emotion.value = item.emotion;
    field(form, "follow").checked = item.follow;
  }
}

function field<T extends HTMLElement = HTMLInputElement>(form: HTMLFormElement, name: string): T {
  return form.elements.namedItem(name) as Element as T;
}
