import type { Strengths } from "../../../animation/performance";
import type { ServerInfo } from "../../../api/requests";
import { listSpeakers } from "../../../api/speakers";
import { OutdatedNotice } from "../../../style/outdated-notice";
import { byId, setText } from "../../../ui/dom";
import { poll } from "../../../ui/poll";
import { keep, recallFields } from "../../../ui/storage";
import { Slider } from "./slider";

const STORAGE_KEY = "talking-avatar/head/1";
const GESTURE_LABELS: Record<string, string> = {
  nods: "Head nods",
  brows: "Eyebrows",
  effort: "Effort",
  blinks: "Blinks",
  gaze: "Gaze",
  idle: "Idle motion",
  emotion: "Emotion",
};

const percent = (value: number) => `${Math.round(100 * value)}%`;

/** The settings of the voice and the face, with their controls. They are kept in the browser between visits. */
export class Settings {
  onVoice: () => void = () => {};
  /** Called when the gestures, the articulation or the expression change. */
  onGestures: () => void = () => {};
  /** Replaced by a new object at every change. */
  gestures: Strengths;
  private readonly delaySlider = new Slider(byId("delay"), (value) => `${value} ms`);
  private readonly speakers = byId<HTMLSelectElement>("speaker");
  private readonly articulationSlider = new Slider(byId("articulation"), percent);
  private readonly expressions = byId<HTMLSelectElement>("expression");
  private readonly intensitySlider = new Slider(byId("expression-strength"), percent);
  private readonly outdated = new OutdatedNotice();
  private readonly gestureSliders = new Map<string, Slider>();

  constructor(private readonly info: ServerInfo) {
    this.delaySlider.input.max = String(1000 * info.delay.max);
    this.delaySlider.input.addEventListener("change", () => this.changeDelay());
    const template = byId<HTMLTemplateElement>("gesture-template").content;
    for (const name of new Set([...Object.keys(GESTURE_LABELS), ...Object.keys(info.gestures.default)])) {
      const row = template.firstElementChild?.cloneNode(true) as HTMLElement;
      const slider = new Slider(row, (value) => (value ? percent(value) : "Off"));
      setText(row.querySelector(".setting-name") as Element, GESTURE_LABELS[name] ?? name);
      slider.input.max = String(info.gestures.max);
      slider.input.addEventListener("change", () => this.changeGestures());
      this.gestureSliders.set(name, slider);
      byId("gestures").append(row);
    }
    for (const control of [this.articulationSlider.input, this.expressions, this.intensitySlider.input]) {
      control.addEventListener("change", () => this.changeGestures());
    }
    this.show(recallFields(STORAGE_KEY) as Saved);
    this.gestures = this.readGestures();
    byId("reset").addEventListener("click", () => {
      this.show({});
      this.changeAll();
    });
    this.speakers.addEventListener("change", () => this.changeAll());
    poll(async () => this.offerSpeakers(await listSpeakers()));
  }

  /** The name of a profile, or nothing. */
  get speaker(): string {
    return this.speakers.value;
  }

  /** In seconds. */
  get delay(): number {
    return this.delaySlider.input.valueAsNumber / 1000;
  }

  get articulation(): number {
    return this.articulationSlider.input.valueAsNumber;
  }

  /** The intensity of the chosen expression, or null to follow the voice. */
  get style(): Record<string, number> | null {
    return this.expressions.value ? { [this.expressions.value]: this.intensitySlider.input.valueAsNumber } : null;
  }

  /** The query for a recording's track. */
  get trackOptions(): Record<string, string | number> {
    const { gestures, speaker, articulation } = this;
    const [style, intensity] = [this.expressions.value, this.intensitySlider.input.valueAsNumber];
    return { ...gestures, speaker, articulation, ...(style && { style, intensity }) };
  }

  private offerSpeakers(names: string[]): void {
    // Replacing the options would shut a menu that is open.
    if (this.speakers.dataset.names === JSON.stringify(names)) return;
    this.speakers.dataset.names = JSON.stringify(names);
    const before = this.speaker;
    const speaker = before || (recallFields(STORAGE_KEY) as Saved).speaker;
    this.speakers.replaceChildren(
      new Option("Any voice", ""),
      ...names.map((name) => new Option(name, name, false, name === speaker)),
    );
    byId("speaker-setting").hidden = names.length === 0;
    if (this.speaker !== before) this.changeAll();
  }

  private show({ delay, gestures, articulation, expression, intensity }: Saved): void {
    this.speakers.value = "";
    const numberOr = (value: unknown, fallback = 1) => (typeof value === "number" ? value : fallback);
    this.delaySlider.set(1000 * numberOr(delay, this.info.delay.default));
    this.articulationSlider.set(numberOr(articulation));
    this.intensitySlider.set(numberOr(intensity));
    this.expressions.selectedIndex = Math.max(
      0,
      [...this.expressions.options].findIndex(({ value }) => value === expression),
    );
    this.showIntensity();
    for (const [name, slider] of this.gestureSliders) {
      slider.set(numberOr(gestures?.[name], this.info.gestures.default[name]));
    }
  }

  private showIntensity(): void {
    byId("expression-strength").hidden = ["", "neutral"].includes(this.expressions.value);
  }

  private readGestures(): Strengths {
    return Object.fromEntries([...this.gestureSliders].map(([name, { input }]) => [name, input.valueAsNumber]));
  }

  private changeAll(): void {
    this.outdated.follow(this.speaker);
    this.changeDelay();
    this.changeGestures();
  }

  private changeDelay(): void {
    this.save();
    this.onVoice();
  }

  private changeGestures(): void {
    this.gestures = this.readGestures();
    this.showIntensity();
    this.save();
    this.onGestures();
  }

  private save(): void {
    const { delay, speaker, gestures, articulation } = this;
    const [expression, intensity] = [this.expressions.value, this.intensitySlider.input.valueAsNumber];
    keep(STORAGE_KEY, JSON.stringify({ delay, speaker, gestures, articulation, expression, intensity }));
  }
}

interface Saved {
  delay?: unknown;
  speaker?: unknown;
  articulation?: unknown;
  expression?: unknown;
  intensity?: unknown;
  gestures?: Record<string, unknown>;
}
