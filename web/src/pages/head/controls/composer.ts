import type { SpeechRequest } from "../../../api/speech";
import { byId, setText } from "../../../ui/dom";
import { Slider } from "./slider";

// The count shows once the text is this near the limit.
const NEAR_LIMIT = 0.8;

/** The text box, with its language, voice, emotion and speed, and one button that speaks or stops. */
export class Composer {
  onSpeak: (order: SpeechRequest) => void = () => {};
  onStop: () => void = () => {};
  private readonly form = byId<HTMLFormElement>("composer");
  private readonly text = byId<HTMLTextAreaElement>("text");
  private readonly language = byId<HTMLSelectElement>("text-language");
  private readonly voice = byId<HTMLSelectElement>("text-voice");
  private readonly emotion = byId<HTMLSelectElement>("text-emotion");
  private readonly intensity = new Slider(byId("text-intensity"), (value) => `${Math.round(100 * value)}%`);
  private readonly speed = new Slider(byId("text-speed"), (value) => `${value.toFixed(2)}×`);
  private readonly progress = byId<HTMLProgressElement>("text-progress");

  constructor(private readonly maxCharacters: number) {
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.form.dataset.state === "idle") this.speak();
      else this.onStop();
    });
    this.form.addEventListener("keydown", (event) => event.key === "Escape" && this.onStop());
    this.text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      if (!event.repeat) this.speak();
    });
    this.form.addEventListener("input", () => this.refresh());
    this.intensity.set(1);
    this.speed.set(1);
    this.refresh();
  }

  focus(): void {
    this.text.focus();
  }

  /** `fraction` is how much of a download is done. */
  show(state: "idle" | "waiting" | "speaking", status = "", fraction?: number): void {
    this.form.dataset.state = state;
    byId("speak").classList.toggle("active", state !== "idle");
    setText(byId("speak-label"), state === "idle" ? "Speak" : "Stop");
    setText(byId("text-status"), status);
    this.progress.hidden = fraction === undefined;
    this.progress.value = fraction ?? 0;
  }

  private speak(): void {
    if (!this.text.reportValidity()) return;
    const text = this.text.value.trim() || this.text.placeholder;
    this.onSpeak({
      text,
      lang: this.language.value,
      voice: this.voice.value,
      emotion: this.emotion.value,
      intensity: this.intensity.input.valueAsNumber,
      speed: this.speed.input.valueAsNumber,
    });
  }

  private refresh(): void {
    const { text, maxCharacters } = this;
    byId("text-intensity").hidden = this.emotion.value === "neutral";
    text.lang = this.language.value;
    text.placeholder = this.language.selectedOptions[0]?.dataset.greeting ?? "";
    // A maxlength attribute would silently cut a pasted text.
    const length = [...text.value].length;
    const [used, limit] = [length, maxCharacters].map((count) => count.toLocaleString("en"));
    text.setCustomValidity(length > maxCharacters ? `The limit is ${limit} characters. Shorten the text.` : "");
    const hint = `Enter speaks, Esc stops. Up to ${limit} characters.`;
    setText(byId("text-hint"), length > NEAR_LIMIT * maxCharacters ? `${used} of ${limit} characters` : hint);
  }
}
