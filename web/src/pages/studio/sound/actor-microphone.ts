import type { Chunk } from "../../../audio/capture.worklet";
import { type Channel, Microphone, mayComeBack, REOPEN_MILLISECONDS } from "../../../audio/microphone";
import { findDevice } from "../../../studio/devices";
import { StudioLink } from "../../../studio/link";
import { type CharacterNumber, castOf, statusesOf } from "../../../studio/show";
import { Notice } from "../../../ui/notice";
import { keep, recall } from "../../../ui/storage";

const WAS_ON = { 1: "studio-microphone", 2: "studio-second-microphone" };
const REPLACED = "Another desk has turned its microphone on, so this one is off.";
const DISMISSED = "No sound was arriving, and another desk went on without it. Press Use microphone to come back.";

/** Sends a microphone of this machine to one character. Once it is on, it comes back by itself from any loss. */
export class ActorMicrophone {
  /** Given every 10 ms of the microphone. */
  onChunk: (chunk: Chunk) => void = () => {};
  onOpen: () => void = () => {};
  /** Called when it is turned on or off, and when it has opened. */
  onChange: () => void = () => {};
  /** Why the microphone is on and gives nothing. */
  problem = "";
  private readonly notice = new Notice();
  private microphone: Microphone | undefined;
  private attempt: symbol | undefined;
  private input: { microphone: string; channel: Channel } | undefined;
  /** A socket carries one voice, so the second character's has its own. */
  private booth: StudioLink | undefined;
  private retry = 0;
  private isReplaced = false;

  constructor(
    private readonly link: StudioLink,
    private readonly character: CharacterNumber,
  ) {
    link.on("state", (state) => state === "online" && this.announce());
    link.on("settings", ({ show }) => {
      const [voice, before] = [castOf(show)[character - 1]?.voice, this.input];
      this.input = voice;
      if (!voice) return this.isOn && this.stop();
      if (voice.microphone === before?.microphone && voice.channel === before.channel) return;
      // A reload in the middle of a show must not leave the actor without a voice.
      if (this.isOn || (!before && recall(WAS_ON[character], "tab"))) this.start();
    });
    if (character === 1) link.on("replaced", ({ dismissed }) => this.giveWay(dismissed));
    link.on("status", (status) => {
      if (statusesOf(status)[character - 1]?.voice !== "off") return;
      if (this.isReplaced) this.notice.clear();
      this.isReplaced = false;
    });
  }

  get isOn(): boolean {
    return this.attempt !== undefined;
  }

  get sampleRate(): number | undefined {
    return this.microphone?.sampleRate;
  }

  /** Whether both are open and hear the same channel of one device. */
  overlaps(other: ActorMicrophone): boolean {
    const channels = [this.input?.channel, other.input?.channel];
    if (!this.microphone || !other.microphone || this.microphone.device !== other.microphone.device) return false;
    return channels[0] === channels[1] || channels.includes("both");
  }

  async start(): Promise<void> {
    const attempt = Symbol();
    this.turn(attempt);
    this.notice.clear();
    this.isReplaced = false;
    try {
      const microphone = await openNamed(this.input?.microphone ?? "", this.input?.channel);
      if (attempt !== this.attempt) return microphone.close();
      this.microphone = microphone;
      this.problem = "";
      microphone.onLost = () => this.start();
      microphone.onChunk = (chunk) => {
        const carrier = this.character === 1 ? this.link : this.booth;
        if (!microphone.isStale(chunk) && !this.link.isStalled) carrier?.sendAudio(chunk.pcm);
        this.onChunk(chunk);
      };
      this.announce();
      this.onOpen();
      this.onChange();
    } catch (error) {
      if (attempt !== this.attempt) return;
      this.problem = (error as Error).message;
      if (mayComeBack(error)) {
        this.retry = setTimeout(() => this.start(), REOPEN_MILLISECONDS);
        return;
      }
      this.stop();
      this.notice.show(error);
    }
  }

  stop(): void {
    this.turn(undefined);
    this.problem = "";
    (this.booth?.state === "online" ? this.booth : this.link).send("stop", { character: this.character });
    this.booth?.close();
    this.booth = undefined;
  }

  /** Gives up a voice that is lost, whichever desk has it. */
  dismiss(): void {
    if (this.isOn) this.stop();
    this.link.send("dismiss", { character: this.character });
  }

  private giveWay(wasDismissed: boolean): void {
    this.stop();
    this.isReplaced = !wasDismissed;
    this.notice.show(wasDismissed ? DISMISSED : REPLACED);
  }

  private announce(): void {
    if (!this.microphone) return;
    const fields = { sample_rate: this.microphone.sampleRate, character: this.character };
    if (this.character === 1) return void this.link.send("start", fields);
    // The socket is opened anew, because a "booth" receives no messages and would not notice a restart of the server.
    this.booth?.close();
    const booth = new StudioLink("booth");
    booth.on("state", (state) => state === "online" && booth.send("start", fields));
    booth.on("replaced", ({ dismissed }) => this.giveWay(dismissed));
    this.booth = booth;
  }

  private turn(attempt: symbol | undefined): void {
    clearTimeout(this.retry);
    this.microphone?.close();
    [this.microphone, this.attempt] = [undefined, attempt];
    keep(WAS_ON[this.character], attempt ? "on" : "", "tab");
    this.onChange();
  }
}

async function openNamed(label: string, channel: Channel | undefined): Promise<Microphone> {
  const id = await findDevice("audioinput", label);
  const microphone = await Microphone.open(id, channel);
  if (!id || microphone.deviceId === id) return microphone;
  microphone.close();
  throw new Error(`“${label}” cannot be opened. Close other programs that use it, or choose another.`);
}
