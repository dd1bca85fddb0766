import { Track, type Word } from "../../../animation/track";
import { type Caption, fetchCaptions } from "../../../api/requests";
import { byId, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import type { TimelineView } from "../../../ui/plots/timeline";
import { keep, recall } from "../../../ui/storage";

const STORAGE_KEY = "talking-avatar/captions/1";

/** The words of whichever track is playing, under the character. The server breaks them as it does for SRT. */
export class Captions {
  private readonly box = byId("captions");
  private readonly switch = byId("show-captions");
  private readonly notice = new Notice();
  private isOn = recall(STORAGE_KEY) !== "off";
  private words: readonly Word[] | undefined;
  private captions: Caption[] = [];
  private request = new AbortController();

  constructor() {
    this.switch.setAttribute("aria-pressed", String(this.isOn));
    this.switch.addEventListener("click", () => this.toggle());
  }

  /** The view's frame follows the audio clock, as the face does. */
  update(view: TimelineView | undefined): void {
    const track = view?.sounds instanceof Track ? view.sounds : undefined;
    if (track?.words !== this.words) this.load(track);
    const seconds = view && track ? view.frame / track.fps : -1;
    const caption = this.isOn ? this.captions.find(({ start, end }) => start <= seconds && seconds < end) : undefined;
    setText(this.box, caption?.lines.join("\n") ?? "");
    this.box.style.color = caption?.colour ?? "";
  }

  private async load(track: Track | undefined): Promise<void> {
    this.request.abort();
    this.request = new AbortController();
    const { signal } = this.request;
    this.words = track?.words;
    this.captions = [];
    this.notice.clear();
    this.switch.hidden = !track?.words.length;
    if (!track?.words.length) return;
    try {
      const captions = await fetchCaptions(track, signal);
      if (!signal.aborted) this.captions = captions;
    } catch (error) {
      if (!signal.aborted) this.notice.show(error);
    }
  }

  private toggle(): void {
    this.isOn = !this.isOn;
    this.switch.setAttribute("aria-pressed", String(this.isOn));
    keep(STORAGE_KEY, this.isOn ? "on" : "off");
  }
}
