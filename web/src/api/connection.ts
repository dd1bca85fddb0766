import { LiveFeed, MAX_BACKLOG_SECONDS } from "../animation/live-feed";
import type { Strengths, Style } from "../animation/performance";
import type { ServerInfo } from "./requests";
import { type ConnectionState, type Message, ReconnectingSocket } from "./socket";
import { type Hello, unpackFrames, VERSION } from "./wire";

export interface VoiceOptions {
  sample_rate: number;
  delay: number;
  gestures: Strengths;
  articulation?: number;
  /** The name of a profile. */
  speaker?: string;
  /** Whether the feed is told the intensities of styles. */
  styles?: boolean;
}

/** The live WebSocket. It reconnects by itself, and then starts the voice again. */
export class LiveConnection {
  /** The frames of the current voice, once the server has started it. */
  feed: LiveFeed | undefined;
  /** What the server offers, once it has answered. */
  readonly info: Promise<ServerInfo>;
  /** Whether the voice has the outputs of `avatar serve --to`. Undefined without a voice, or without outputs. */
  onOutputs: (isFeeding: boolean | undefined) => void = () => {};
  /** The server's reason, while the state is "refused". */
  refusal = "";
  private giveInfo!: (info: ServerInfo) => void;
  private readonly socket: ReconnectingSocket<Hello>;
  private voice: VoiceOptions | undefined;
  private unansweredStarts = 0;
  private style: Style | null = null;
  private sentSeconds = 0;
  private isUnanswered = false;

  constructor(private readonly onState: (state: ConnectionState) => void) {
    this.info = new Promise((resolve) => {
      this.giveInfo = resolve;
    });
    this.socket = new ReconnectingSocket<Hello>({
      path: "api/live",
      version: VERSION,
      isMessageDue: () => this.isOpen && this.isUnanswered,
      onInfo: this.giveInfo,
      onHello: () => this.resume(),
      onMessage: (message) => this.receive(message),
      onBinary: (data, hello) => this.receiveFrames(data, hello),
      onLost: onState,
    });
  }

  /** False between the start of a new voice and the engine's answer, when `feed` is still the earlier voice's. */
  get isListening(): boolean {
    return this.isOpen && this.feed !== undefined && this.unansweredStarts === 0;
  }

  startVoice(voice: VoiceOptions): void {
    this.voice = voice;
    if (!this.isOpen) return;
    this.unansweredStarts++;
    this.sentSeconds = 0;
    this.socket.send({ type: "start", version: VERSION, ...voice });
    if (this.style) this.setStyle(this.style);
  }

  /** Takes the place of the styles that are heard, in this voice and later ones. Null follows the voice again. */
  setStyle(style: Style | null): void {
    this.style = style;
    if (this.voice) this.socket.send({ type: "style", style });
  }

  setGestures(gestures: Strengths): void {
    if (!this.voice) return;
    this.voice = { ...this.voice, gestures };
    this.socket.send({ type: "gestures", gestures });
  }

  setArticulation(articulation: number): void {
    if (!this.voice) return;
    this.voice = { ...this.voice, articulation };
    this.socket.send({ type: "articulation", articulation });
  }

  /** Returns false, and drops the audio, while the server is disconnected or too far behind. */
  sendAudio(pcm: Int16Array<ArrayBuffer>): boolean {
    if (!this.isOpen || !this.voice) return false;
    const answeredSeconds = this.feed && this.unansweredStarts === 0 ? this.feed.position / this.feed.fps : 0;
    this.isUnanswered = this.sentSeconds - answeredSeconds > this.voice.delay + MAX_BACKLOG_SECONDS;
    if (this.isUnanswered) return false;
    this.sentSeconds += pcm.length / this.voice.sample_rate;
    this.socket.send(pcm);
    return true;
  }

  stopVoice(): void {
    if (this.voice) this.socket.send({ type: "stop" });
    if (this.voice && this.isOpen) this.onOutputs(undefined);
    this.voice = undefined;
    this.feed = undefined;
  }

  close(): void {
    this.socket.close();
  }

  private get isOpen(): boolean {
    return this.socket.hello !== undefined;
  }

  private resume(): void {
    this.unansweredStarts = 0;
    this.isUnanswered = false;
    // The server may still refuse the voice, so the state becomes "online" only with its answer.
    if (this.voice) this.startVoice(this.voice);
    else this.onState("online");
  }

  private receive(message: Message): void {
    this.isUnanswered = false;
    if (message.type === "started") this.beginFeed();
    else if (message.type === "style" && this.feed) this.feed.style = message.style;
    else if (message.type === "outputs" && this.voice) this.onOutputs(message.feeding);
    else if (message.type === "error") {
      this.refusal = message.message;
      this.socket.refuse();
    }
  }

  private beginFeed(): void {
    const { hello } = this.socket;
    this.onState("online");
    if (--this.unansweredStarts === 0 && this.voice && hello) this.feed = new LiveFeed(hello.fps);
  }

  private receiveFrames(data: ArrayBuffer, hello: Hello): void {
    this.isUnanswered = false;
    for (const frame of unpackFrames(data, hello)) this.feed?.add(frame);
  }
}
