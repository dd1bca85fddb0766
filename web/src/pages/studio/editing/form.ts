import type { Show } from "../../../studio/show";
import { make, setSlider } from "../../../ui/dom";
import type { Selection } from "../desk/selection";
import { type Editor, settingAt } from "./editor";
import { factorOf } from "./units";

type Control = HTMLInputElement | HTMLSelectElement;

/**
 * Ties the controls to the show. `data-setting` names a control's setting, `data-slider` becomes a slider with a
 * number beside it, and `data-when="path=one other"` shows a part only for those values. A character's settings are
 * those of the selected one.
 */
export class Form {
  private readonly controls: Control[];
  private readonly conditional: HTMLElement[];
  private readonly beingTyped = new Set<Control>();
  private show: Show | undefined;

  constructor(
    root: HTMLElement,
    editor: Editor,
    private readonly selection: Selection,
  ) {
    root.querySelectorAll<HTMLElement>("[data-slider]").forEach(expandSlider);
    this.controls = [...root.querySelectorAll<Control>("[data-setting]")];
    this.conditional = [...root.querySelectorAll<HTMLElement>("[data-when]")];
    for (const control of this.controls) {
      const isTyped = ["number", "text", "textarea"].includes(control.type);
      if (isTyped) control.addEventListener("input", () => this.beingTyped.add(control));
      control.addEventListener("blur", () => this.beingTyped.delete(control));
      control.addEventListener(isTyped ? "change" : "input", () => {
        this.beingTyped.delete(control);
        const value = this.read(control);
        editor.set(selection.path(control.dataset.setting as string), value);
        for (const twin of this.controls)
          if (twin.dataset.setting === control.dataset.setting) write(twin, value ?? "");
      });
    }
    editor.onShow.add((show) => this.fill(show));
    selection.listeners.add(() => this.show && this.fill(this.show));
  }

  /** Gives a menu its choices, as [value, label]. */
  setChoices(menu: HTMLSelectElement, choices: (readonly [string, string])[]): void {
    const key = JSON.stringify(choices);
    // Replacing the options would shut a menu that is open.
    if (menu.dataset.choices === key) return;
    menu.dataset.choices = key;
    menu.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
    if (this.show) write(menu, this.setting(menu.dataset.setting));
  }

  private fill(show: Show): void {
    this.show = show;
    for (const control of this.controls) {
      if (!this.beingTyped.has(control)) write(control, this.setting(control.dataset.setting));
    }
    for (const part of this.conditional) {
      const [path = "", values = ""] = (part.dataset.when as string).split("=");
      part.hidden = !values.split(" ").includes(String(this.setting(path)));
    }
  }

  private setting(path = ""): unknown {
    return this.show && settingAt(this.show, this.selection.path(path));
  }

  /** A number that has been emptied goes back to its default. */
  private read(control: Control): unknown {
    if (control.type === "checkbox") return (control as HTMLInputElement).checked;
    const isNumber = typeof this.setting(control.dataset.setting) === "number";
    if (!isNumber) return control.value;
    return control.value === "" ? null : Number(control.value) / factorOf(control);
  }
}

function write(control: Control, value: unknown): void {
  const shown = typeof value === "number" ? Number((value * factorOf(control)).toFixed(3)) : String(value);
  if (control instanceof HTMLSelectElement) {
    for (const option of control.querySelectorAll("option.missing")) {
      if ((option as HTMLOptionElement).value !== String(shown)) option.remove();
    }
    control.value = String(shown);
    if (control.selectedIndex >= 0) return;
    control.add(
      Object.assign(new Option(`${shown} (not found)`, String(shown), false, true), { className: "missing" }),
    );
  } else if (control.type === "checkbox") control.checked = value === true;
  else if (control.type === "range") setSlider(control, Number(shown), `${shown} ${control.dataset.unit}`);
  else control.value = String(shown);
}

/** The slider covers only the usual range. The number field beside it may go further. */
function expandSlider(row: HTMLElement): void {
  const { slider: setting, range = "", unit = "" } = row.dataset;
  const [min, max, step] = range.split(" ");
  const name = row.textContent?.trim();
  const slider = Object.assign(make("input", ""), { type: "range", min, max, step, ariaLabel: name });
  const number = Object.assign(make("input", ""), { type: "number", step: "any", ariaLabel: `${name} in ${unit}` });
  for (const control of [slider, number]) Object.assign(control.dataset, { setting, unit });
  row.classList.add("row", "slider");
  row.append(slider, make("span", "amount", number, unit));
}
