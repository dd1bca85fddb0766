import type { Player } from "../../../audio/player";
import { byId, setSlider, setText } from "../../../ui/dom";
import { minutesAndSeconds } from "../../../ui/wording";

const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const STEP_SECONDS = { plain: 1, withShift: 0.01 };

/** The play button, the seek bar and the clock of a player. */
export class Transport {
  onSeek: () => void = () => {};
  private readonly button = byId("play");
  private readonly slider = byId<HTMLInputElement>("seek");
  private readonly clock = byId("clock");
  private isDragging = false;

  constructor(private readonly player: Player) {
    const { button, slider } = this;
    player.onChange = () => {
      button.setAttribute("aria-label", player.isPlaying ? "Pause" : "Play");
      button.classList.toggle("playing", player.isPlaying);
      slider.max = String(player.duration);
      this.update();
    };
    button.addEventListener("click", () => this.toggle());
    addEventListener("keydown", (event) => {
      if (event.key !== " " || !player.duration || (event.target !== document.body && event.target !== slider)) return;
      event.preventDefault();
      if (!event.repeat) this.toggle();
    });
    slider.addEventListener("input", () => this.seek(slider.valueAsNumber));
    slider.addEventListener("keydown", (event) => {
      const direction = KEY_STEPS[event.key];
      if (!direction) return;
      event.preventDefault();
      this.seek(player.position + direction * (event.shiftKey ? STEP_SECONDS.withShift : STEP_SECONDS.plain));
    });
    slider.addEventListener("pointerdown", () => this.drag());
  }

  setTitle(title: string): void {
    setText(byId("title"), title);
  }

  update(): void {
    const { position, duration } = this.player;
    const [now, end] = [minutesAndSeconds(position), minutesAndSeconds(duration)];
    setText(this.clock, `${now} / ${end}`);
    setSlider(this.slider, this.isDragging ? this.slider.valueAsNumber : position, `${now} of ${end}`);
  }

  private seek(seconds: number): void {
    this.player.seek(seconds);
    this.onSeek();
  }

  private toggle(): void {
    if (this.player.isPlaying) this.player.pause();
    else this.player.play();
  }

  /** The sound waits while the bar is held, and the face follows the bar. */
  private drag(): void {
    const { player } = this;
    const wasPlaying = player.isPlaying;
    const listeners = new AbortController();
    const release = () => {
      listeners.abort();
      this.isDragging = false;
      if (wasPlaying && player.position < player.duration - STEP_SECONDS.withShift) player.play();
    };
    this.isDragging = true;
    player.pause();
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, release, { signal: listeners.signal });
  }
}
