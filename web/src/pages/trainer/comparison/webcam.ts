import { DeviceError } from "../../../audio/device-error";
import { byId } from "../../../ui/dom";
import { TranslatedNotice } from "../translation/notice";
import type { Message } from "../translation/translate";

const ADVICE: Record<string, Message> = {
  NotAllowedError: "The camera is blocked. Allow it from the icon in the address bar, then try again.",
  NotFoundError: "No camera was found. Plug one in, then try again.",
};
const DRIFT_SECONDS = { playing: 0.15, held: 0.02 };

/** A mirror beside the heads, which films each attempt and replays it with them. The film stays in the browser. */
export class Webcam {
  private readonly button = byId("webcam");
  private readonly pane = byId("film-pane");
  private readonly mirror = byId<HTMLVideoElement>("mirror");
  private readonly replay = byId<HTMLVideoElement>("replay");
  private readonly notice = new TranslatedNotice();
  private stream: MediaStream | undefined;
  private recorder: MediaRecorder | undefined;
  private isOpening = false;

  constructor() {
    this.button.addEventListener("click", () => (this.stream ? this.close() : this.open()));
  }

  start(): void {
    if (!this.stream) return;
    this.recorder = new MediaRecorder(this.stream);
    this.recorder.start();
  }

  /** Returns what was filmed since `start`. */
  stop(): Promise<Blob | undefined> {
    const { recorder } = this;
    this.recorder = undefined;
    return new Promise((resolve) => {
      if (recorder?.state !== "recording") return resolve(undefined);
      recorder.ondataavailable = ({ data }) => resolve(data.size ? data : undefined);
      recorder.stop();
    });
  }

  keep(film: Blob | undefined): void {
    URL.revokeObjectURL(this.replay.src);
    if (film) this.replay.src = URL.createObjectURL(film);
    else this.replay.removeAttribute("src");
    this.replay.load();
  }

  /** Shows the film at `seconds` of the attempt, running at `speed`. Without a moment, the mirror is back. */
  show(seconds: number | undefined, speed: number): void {
    const { replay } = this;
    const isReplaying = seconds !== undefined && replay.src !== "";
    replay.hidden = !isReplaying && this.stream !== undefined;
    this.mirror.hidden = !replay.hidden;
    this.pane.hidden = !this.stream && replay.src === "";
    const shouldRun = isReplaying && speed > 0;
    if (shouldRun && replay.playbackRate !== speed) replay.playbackRate = speed;
    // A pause may interrupt the start, which is no error.
    if (shouldRun && replay.paused && !replay.ended) replay.play().catch(() => {});
    if (!shouldRun && !replay.paused) replay.pause();
    if (!isReplaying || replay.seeking || replay.readyState === 0) return;
    const wanted = Math.min(seconds, replay.duration);
    if (Math.abs(replay.currentTime - wanted) > DRIFT_SECONDS[shouldRun ? "playing" : "held"]) {
      replay.currentTime = wanted;
    }
  }

  private async open(): Promise<void> {
    if (this.isOpening) return;
    this.isOpening = true;
    this.notice.clear();
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ video: { width: 640, facingMode: "user" } });
      for (const track of stream.getTracks()) track.onended = () => this.close();
      this.stream = this.mirror.srcObject = stream;
      this.button.setAttribute("aria-pressed", "true");
    } catch (error) {
      const advice = ADVICE[(error as Error).name] ?? "The camera could not be opened. You can practise without it.";
      this.notice.show(new DeviceError(advice, "camera", error as Error));
    }
    this.isOpening = false;
  }

  private close(): void {
    for (const track of this.stream?.getTracks() ?? []) track.stop();
    this.stream = undefined;
    this.mirror.srcObject = null;
    this.button.setAttribute("aria-pressed", "false");
  }
}
