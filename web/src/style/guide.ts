import { type AddedSpeaker, replaceSpeaker } from "../api/speakers";
import type { Chunk } from "../audio/capture.worklet";
import { wavFile } from "../audio/wav";
import { make, makeButton, setText } from "../ui/dom";
import { colourOf } from "../ui/plots/style-lines";
import { inPageWords } from "../ui/wording";
import { askForPlan, type Plan } from "./plan-form";
import { DIRECTIONS, LINES } from "./prompts";
import { saveSpeaker } from "./save-speaker";
import { Take } from "./take";

export interface MicrophoneInput {
  readonly listeners: Set<(chunk: Chunk) => void>;
  readonly sampleRate: number | undefined;
  start(): Promise<void>;
}

// Time to read the direction, in chunks of 10 ms. It also keeps the end of one style out of the next.
const LEAD_IN = 250;

/** Leads an actor through one take for each style, and makes their profile. */
export class CalibrationGuide {
  private readonly body = make("div", "guide-body");
  private readonly title = make("h2", "");
  private readonly close = makeButton("button quiet round", () => this.dialog.close(), make("i", "icon close"));
  readonly dialog = make("dialog", "guide", make("div", "title-row", this.title, this.close), this.body);
  /** The profile that this run has made, which "Record again" replaces. */
  private made: string | undefined;
  private hear: (chunk: Chunk) => void = () => {};

  constructor(
    private readonly voice: MicrophoneInput,
    private readonly onAdded: (speaker: AddedSpeaker) => void,
  ) {
    this.close.ariaLabel = "Close";
    this.dialog.ariaLabel = "Calibrate a voice";
    this.dialog.addEventListener("close", () => this.show(""));
    // The desk's own keys must not fire while a name is typed.
    this.dialog.addEventListener("keydown", (event) => event.stopPropagation());
    voice.listeners.add((chunk) => this.hear(chunk));
  }

  open(): void {
    this.made = undefined;
    this.show(
      "Calibrate a voice",
      askForPlan((plan) => this.begin(plan)),
    );
    this.dialog.showModal();
    this.dialog.querySelector("input")?.focus();
  }

  private show(title: string, ...content: Node[]): void {
    this.hear = () => {};
    setText(this.title, title);
    this.body.replaceChildren(...content);
  }

  private async begin(plan: Plan): Promise<void> {
    if (!this.voice.sampleRate) await this.voice.start();
    if (this.voice.sampleRate) return this.record(plan, new FormData(), 0);
    const advice = make("p", "", "The microphone did not open. Allow it in the browser, and choose it under Actor.");
    this.show("No microphone", advice, buttons(makeButton("button primary", () => this.begin(plan), "Try again")));
  }

  private record(plan: Plan, takes: FormData, step: number): void {
    const style = plan.styles[step];
    if (style === undefined) return void this.save(plan, takes);
    const take = new Take();
    const finish = () => {
      takes.set(style, wavFile(take.chunks, rate, "take.wav"));
      this.record(plan, takes, step + 1);
    };
    const name = make("strong", "guide-style", style);
    if (style !== "neutral") name.style.color = colourOf(style);
    const lines = make("ul", "guide-lines", ...(LINES[plan.lang] ?? []).map((line) => make("li", "", line)));
    lines.lang = plan.lang;
    const [state, bar] = [make("p", "guide-state", "Get ready…"), make("progress", "")];
    [state.role, bar.value, bar.ariaLabel] = ["status", 0, "Speech recorded"];
    const next = makeButton("button primary", finish, step + 1 < plan.styles.length ? "Next" : "Finish");
    next.disabled = true;
    const again = makeButton("button", () => this.record(plan, takes, step), "Start this one again");
    const direction = make("p", "", name, DIRECTIONS.get(style) ?? "As you would play it on air.");
    this.show(`Take ${step + 1} of ${plan.styles.length}`, direction, lines, state, bar, buttons(again, next));

    let [waited, rate] = [0, 0];
    this.hear = (chunk) => {
      // Another microphone cannot go on with the same take.
      if (rate && rate !== this.voice.sampleRate) return this.record(plan, takes, step);
      rate = this.voice.sampleRate ?? 0;
      if (++waited < LEAD_IN) return;
      take.add(chunk);
      lines.classList.add("recording");
      setText(state, "Read aloud until the bar is full. Start over if you run out of lines.");
      [bar.value, next.disabled] = [take.progress, !take.isUsable];
      if (take.isComplete) finish();
    };
  }

  private async save(plan: Plan, takes: FormData): Promise<void> {
    this.show("Listening to the takes", make("span", "spinner"));
    const redo = makeButton("button", () => this.record(plan, takes, 0), "Record again");
    try {
      const speaker = await (this.made ? replaceSpeaker(this.made, takes) : saveSpeaker(plan.name, takes));
      this.made = speaker.name;
      this.onAdded(speaker);
      const warnings = speaker.warnings.map((warning) => make("p", "guide-warning", inPageWords(warning)));
      const follows = `The face now follows ${speaker.styles.join(", ")}. Speak, and watch the plot.`;
      const advice = make("p", "", speaker.styles.length ? follows : "The profile knows the voice, but no emotions.");
      const done = makeButton("button primary", () => this.dialog.close(), "Done");
      this.show(`${speaker.name} is ready`, advice, ...warnings, buttons(redo, done));
    } catch (error) {
      const retry = makeButton("button primary", () => this.save(plan, takes), "Send again");
      this.show("The profile was not made", make("p", "guide-warning", inPageWords(error)), buttons(redo, retry));
    }
  }
}

function buttons(...children: Node[]): HTMLElement {
  return make("div", "answers", ...children);
}
