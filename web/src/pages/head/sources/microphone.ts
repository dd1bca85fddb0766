import type { LiveConnection } from "../../../api/connection";
import { Microphone, mayComeBack, REOPEN_MILLISECONDS } from "../../../audio/microphone";
import { byId, setText } from "../../../ui/dom";
import { showLevel } from "../../../ui/level";
import { Notice } from "../../../ui/notice";
import type { Settings } from "../controls/settings";
import type { Deck } from "../display/deck";
import type { Source } from "./source";

const METER_DECAY_PER_CHUNK = 0.96;
const DEAD_INPUT_CHUNKS = 400;

/** Streams the microphone to the server, with its device list and level meter. */
export class MicrophoneSource implements Source {
  private readonly button = byId("microphone");
  private readonly devices = byId<HTMLSelectElement>("device");
  private readonly meter = byId("level");
  private readonly silenceNotice = new Notice();
  private microphone: Microphone | undefined;
  private attempt: symbol | undefined;
  private chosenDevice: string | undefined;
  /** The label of a microphone that was unplugged, until it is back. */
  private missing: string | undefined;
  private level = 0;
  private emptyChunks = 0;

  constructor(
    private readonly connection: LiveConnection,
    private readonly settings: Settings,
    private readonly deck: Deck,
    private readonly notice: Notice,
  ) {
    this.devices.addEventListener("change", () => {
      this.chosenDevice = this.devices.value;
      this.missing = undefined;
      this.open();
    });
    navigator.mediaDevices?.addEventListener("devicechange", () =>
      this.missing === undefined ? this.listDevices() : this.open(),
    );
  }

  get isOn(): boolean {
    return this.attempt !== undefined;
  }

  start(): void {
    this.deck.show("waiting", "Waiting for the microphone. Allow it if the browser asks.");
    this.showButton(true);
    this.open();
  }

  stop(): void {
    if (!this.isOn) return;
    this.attempt = this.missing = undefined;
    this.close();
    this.showButton(false);
    this.deck.show("empty", "The microphone is off.");
  }

  /** The delay and the speaker are fixed for the length of a voice, so new ones need this. */
  restartVoice(): void {
    const { connection, microphone } = this;
    const { delay, gestures, articulation, speaker, style } = this.settings;
    if (!microphone) return;
    connection.setStyle(style);
    connection.startVoice({ sample_rate: microphone.sampleRate, delay, gestures, articulation, speaker, styles: true });
  }

  update(): ReturnType<Source["update"]> {
    showLevel(this.meter, this.level);
    const { feed } = this.connection;
    const pose = feed?.fresh;
    return { moment: pose && { take: feed, pose }, view: feed && { sounds: feed, frame: feed.position, playhead: 1 } };
  }

  private async open(): Promise<void> {
    const attempt = Symbol();
    this.attempt = attempt;
    this.close();
    try {
      const microphone = await Microphone.open(this.chosenDevice);
      if (attempt !== this.attempt) return microphone.close();
      this.microphone = microphone;
      if (microphone.label === this.missing) this.missing = undefined;
      microphone.onLost = () => {
        this.missing ??= microphone.label;
        this.open();
      };
      microphone.onChunk = (chunk) => {
        if (!microphone.isStale(chunk)) this.connection.sendAudio(chunk.pcm);
        this.measure(chunk.peak);
      };
      this.restartVoice();
      this.deck.show("live", "Listening.");
      await this.listDevices();
    } catch (error) {
      if (attempt !== this.attempt) return;
      if (this.missing !== undefined && mayComeBack(error)) {
        this.deck.show("waiting", "The microphone is unplugged. Plug it in to go on.");
        setTimeout(() => attempt === this.attempt && this.open(), REOPEN_MILLISECONDS);
        return;
      }
      this.stop();
      this.notice.show(error);
    }
  }

  private close(): void {
    this.microphone?.close();
    this.microphone = undefined;
    this.connection.stopVoice();
    this.level = this.emptyChunks = 0;
    this.silenceNotice.clear();
  }

  private measure(peak: number): void {
    this.level = Math.max(peak, this.level * METER_DECAY_PER_CHUNK);
    // A working microphone always has some noise, and only a muted one gives exact zeros.
    if (peak > 0 && this.emptyChunks >= DEAD_INPUT_CHUNKS) this.silenceNotice.clear();
    this.emptyChunks = peak > 0 ? 0 : this.emptyChunks + 1;
    if (this.emptyChunks === DEAD_INPUT_CHUNKS)
      this.silenceNotice.show("The microphone is silent. Unmute it, or choose another.");
  }

  private async listDevices(): Promise<void> {
    const options = (await Microphone.devices()).map(({ label, deviceId }, index) => {
      return new Option(label || `Microphone ${index + 1}`, deviceId, false, deviceId === this.microphone?.deviceId);
    });
    this.devices.replaceChildren(...options);
  }

  private showButton(isOn: boolean): void {
    this.button.classList.toggle("active", isOn);
    setText(byId("microphone-label"), isOn ? "Stop microphone" : "Use microphone");
  }
}
