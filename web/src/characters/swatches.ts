import type { Stage } from "../stage";
import { COLOURED_PARTS, type ColouredPart, type Colours } from "../stage/look/colours";
import { byId, make, makeButton } from "../ui/dom";
import type { Notice } from "../ui/notice";
import { keep, recallFields } from "../ui/storage";
import { lightestFirst, PART_LABELS } from "./palette";

const STORAGE_KEY = "talking-avatar/colours/1";

/** The colours of the character on stage. The browser keeps them for each character, and the address names them. */
export class Swatches {
  private id: string | undefined;
  private colours: Colours = {};

  constructor(
    private readonly stage: Stage | undefined,
    private readonly notice: Notice,
  ) {}

  /** Call it once a character is on stage. The address counts only for the first. */
  show(id: string): void {
    const address = new URL(location.href).searchParams;
    const isNamed = this.id === undefined && COLOURED_PARTS.some((part) => address.has(part));
    const kept: Record<string, unknown> = Object(isNamed ? Object.fromEntries(address) : recallFields(STORAGE_KEY)[id]);
    this.id = id;
    this.colours = {};
    for (const part of COLOURED_PARTS) this.apply(part, typeof kept[part] === "string" ? kept[part] : "");
    this.list();
  }

  private apply(part: ColouredPart, colour: string): void {
    const character = this.stage?.character;
    const colours = { ...this.colours, [part]: character?.colours[part] ? colour : "" };
    try {
      character?.setColours(colours);
      this.colours = colours;
    } catch (error) {
      this.notice.show((error as Error).message);
    }
    const address = new URL(location.href);
    const chosen = this.colours[part];
    if (chosen) address.searchParams.set(part, chosen);
    else address.searchParams.delete(part);
    history.replaceState(null, "", address);
  }

  private choose(part: ColouredPart, colour: string): void {
    this.apply(part, colour);
    keep(STORAGE_KEY, JSON.stringify({ ...recallFields(STORAGE_KEY), [this.id ?? ""]: this.colours }));
  }

  private list(): void {
    byId("character-colours").replaceChildren(...COLOURED_PARTS.flatMap((part) => this.row(part) ?? []));
  }

  private row(part: ColouredPart): HTMLElement | undefined {
    const choices = this.stage?.character?.table.colours?.[part];
    if (!choices) return;
    const other = Object.assign(make("input", "swatch other"), { type: "color", title: "Another colour" });
    other.setAttribute("aria-label", `Another ${part} colour`);
    const buttons = lightestFirst(choices.named).map(([name, code]) => {
      const button = makeButton("swatch", () => {
        this.choose(part, code === choices.own ? "" : name);
        mark();
      });
      button.style.backgroundColor = code;
      button.title = name.replace("-", " ");
      button.setAttribute("aria-label", button.title);
      return { button, code };
    });
    const mark = () => {
      const chosen = this.colours[part] || choices.own;
      const shown = choices.named[chosen] ?? chosen;
      for (const { button, code } of buttons) button.setAttribute("aria-pressed", String(code === shown));
      other.classList.toggle("chosen", !buttons.some(({ code }) => code === shown));
      if (/^#\w{6}$/.test(shown)) other.value = shown;
    };
    // Browsers limit how often a page may change its address, so a drag shows at once and is kept at its end.
    other.addEventListener("input", () => this.stage?.character?.setColours({ ...this.colours, [part]: other.value }));
    other.addEventListener("change", () => {
      this.choose(part, other.value);
      mark();
    });
    mark();
    const row = make(
      "div",
      "swatches",
      make("span", "", PART_LABELS[part]),
      ...buttons.map(({ button }) => button),
      other,
    );
    row.setAttribute("role", "group");
    row.setAttribute("aria-label", `${PART_LABELS[part]} colour`);
    return row;
  }
}
