import { setSlider, setText } from "../../../ui/dom";

/** A row with a range input, and its value in words. */
export class Slider {
  readonly input: HTMLInputElement;

  constructor(
    private readonly row: HTMLElement,
    private readonly describe: (value: number) => string,
  ) {
    this.input = row.querySelector("input") as HTMLInputElement;
    this.input.addEventListener("input", () => this.set(this.input.valueAsNumber));
  }

  set(wanted: number): void {
    // The element keeps a value within its range and on its steps.
    this.input.valueAsNumber = wanted;
    const value = this.input.valueAsNumber;
    setSlider(this.input, value, this.describe(value));
    setText(this.row.querySelector(".setting-value") as Element, this.describe(value));
  }
}
