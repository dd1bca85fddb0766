import type { Stage } from "../stage";
import { COLOURED_PARTS, type ColouredPart, type Colours } from "../stage/look/colours";
import { byId } from "../ui/dom";
import type { Notice } from "../ui/notice";
import { keep, recallFields } from "../ui/storage";
import { SwatchRow } from "./swatch-row";

const STORAGE_KEY = "talking-avatar/colours/1";

/** The colours of the character on stage. The browser keeps them for each character, and the address names them. */
export class Swatches {
  private id: string | undefined;
  private colours: Colours = {};

  constructor(
    private readonly stage: Stage | undefined,
    private readonly notice: Notice,
  ) {}

  /** Call it once a character is on stage. Colours in the page's address apply only to the first character. */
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
    const row = new SwatchRow(part, choices);
    // Browsers limit how often a page may change its address, so a drag shows at once and is stored at its end.
    row.onDrag = (code) => this.stage?.character?.setColours({ ...this.colours, [part]: code });
    row.onChoose = (name) => {
      this.choose(part, name);
      row.show(this.colours[part]);
    };
    row.show(this.colours[part]);
    return row.element;
  }
}
