import type { ColouredPart } from "../stage/look/colours";
import type { ColourTable } from "../stage/rig/rig-table";
import { make, makeButton } from "../ui/dom";

const LABELS = { skin: "Skin", hair: "Hair", clothes: "Clothes" };

/** The named colours of one part of a character, such as its hair, and a picker for any other. */
export class SwatchRow {
  /** Called with the colour's name, or else its code, and with its `#rrggbb`. Both are empty for the file's own. */
  onChoose: (name: string, code: string) => void = () => {};
  /** Called at each step of a drag in the picker. `onChoose` follows when the drag ends. */
  onDrag: (code: string) => void = () => {};
  readonly element: HTMLElement;
  private readonly buttons: HTMLButtonElement[];
  private readonly picker = Object.assign(make("input", "swatch other"), { type: "color", title: "Another colour" });

  constructor(
    part: ColouredPart,
    private readonly table: ColourTable,
  ) {
    const { own, named } = table;
    const { picker } = this;
    const colours = Object.entries(Object.values(named).includes(own) ? named : { original: own, ...named });
    colours.sort(([, one], [, other]) => lightness(other) - lightness(one));
    this.buttons = colours.map(([name, code]) => {
      const button = makeButton("swatch", () => (code === own ? this.onChoose("", "") : this.onChoose(name, code)));
      const title = name.replaceAll("-", " ");
      button.style.backgroundColor = code;
      return Object.assign(button, { value: code, title, ariaLabel: title });
    });
    picker.ariaLabel = `Another ${part} colour`;
    picker.addEventListener("input", () => this.onDrag(picker.value));
    picker.addEventListener("change", () => this.onChoose(picker.value, picker.value));
    this.element = make("div", "swatch-row", LABELS[part], make("span", "swatches", ...this.buttons, picker));
    Object.assign(this.element, { role: "group", ariaLabel: `${LABELS[part]} colour` });
  }

  /** Marks a colour, given by its name or its code. An empty one is the file's own. */
  show(colour: string | null | undefined): void {
    const { own, named } = this.table;
    const code = (colour ? (named[colour] ?? colour) : own).toLowerCase();
    for (const button of this.buttons) button.ariaPressed = String(button.value === code);
    this.picker.classList.toggle("chosen", !this.buttons.some(({ value }) => value === code));
    if (/^#\w{6}$/.test(code)) this.picker.value = code;
  }
}

function lightness(code: string): number {
  return (code.match(/\w\w/g) ?? []).reduce((sum, pair) => sum + Number.parseInt(pair, 16), 0);
}
