import { byId, setText } from "../../../ui/dom";
import { colourOf, strongest } from "../../../ui/plots/style-lines";
import { Timeline, type TimelineView } from "../../../ui/plots/timeline";

type Mode = "empty" | "waiting" | "live" | "recording" | "text";

// Numbers that change faster than this cannot be read.
const READOUT_SECONDS = 0.12;

/** The panel under the character: the active source's controls, the timeline and its numbers. */
export class Deck {
  private readonly root = byId("deck");
  private readonly timeline = new Timeline(byId("timeline"));
  private readonly readouts = {
    phone: byId("phone"),
    pitch: byId("pitch"),
    energy: byId("energy"),
    emotion: byId("emotion"),
  };
  private readAt = 0;

  /** `message` goes to screen readers, and also on the screen while waiting. */
  show(mode: Mode, message: string): void {
    this.root.dataset.mode = mode;
    for (const bar of this.root.querySelectorAll<HTMLElement>(".bar")) bar.hidden = bar.dataset.mode !== mode;
    setText(byId("waiting"), message);
    setText(byId("announcement"), message);
  }

  update(view: TimelineView | undefined, seconds: number): void {
    this.timeline.draw(view);
    if (seconds - this.readAt < READOUT_SECONDS) return;
    this.readAt = seconds;
    const sound = view?.sounds.soundAt(Math.floor(view.frame));
    setText(this.readouts.phone, sound && sound.phone !== "sil" ? sound.phone : "–");
    setText(this.readouts.pitch, sound?.pitch ? `${Math.round(sound.pitch)} Hz` : "–");
    setText(this.readouts.energy, sound ? `${Math.round(sound.energy)} dB`.replace("-", "−") : "–");
    const [name] = strongest(sound?.style ?? {}) ?? [];
    setText(this.readouts.emotion, name ?? (sound ? "neutral" : "–"));
    this.readouts.emotion.style.color = name ? colourOf(name) : "";
  }
}
