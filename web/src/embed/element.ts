import { Crossfade } from "../animation/crossfade";
import { Idle } from "../api/idle";
import type { Gestures, ServerInfo } from "../api/requests";
import type { Shot } from "../stage";
import { choice, wholeNumber } from "./attributes";
import { CharacterCanvas } from "./character-canvas";
import { checkGestures } from "./gestures";
import type { Delivery } from "./lip-sync";
import type { Pcm } from "./pcm";
import { SpeechSource } from "./speech-source";

const SHOTS: readonly Shot[] = ["face", "bust", "body"];
const EMOTIONS = ["neutral", "happy", "sad", "angry", "fear"];
const DEFAULT_SAMPLE_RATE = 24_000;
const STYLE = `
  :host { display: inline-block; position: relative; width: 20rem; aspect-ratio: 1; }
  :host([hidden]) { display: none; }
  canvas { position: absolute; inset: 0; width: 100%; height: 100%; }`;

/** The `<talking-avatar>` element. Its children are shown until the character is, and where it cannot be. */
export class TalkingAvatar extends HTMLElement {
  static readonly observedAttributes = ["character", "shot", "emotion", "for"];
  readonly #slot = document.createElement("slot");
  readonly #shadow = this.attachShadow({ mode: "open" });
  readonly #idle = new Idle();
  // Otherwise the heads of a page would blink together.
  readonly #idleOffset = 30 * Math.random();
  #gestures: Gestures = {};
  #usableGestures: Gestures = {};
  #delivery: Delivery = { style: null, gestures: () => ({}) };
  #info: ServerInfo | undefined;
  #openVoice: SpeechSource | undefined;
  #picture: CharacterCanvas | undefined;
  #pose: Crossfade | undefined;
  #nextDraw: number | undefined;

  constructor() {
    super();
    // A style element would break the page's content policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.#shadow.adoptedStyleSheets = [sheet];
    this.#shadow.append(this.#slot);
  }

  /** Plays a chunk after those before it. */
  push(chunk: Pcm): void {
    this.#voice.openPlayer().push(chunk);
  }

  /** Ends an answer. Gives true once it has been heard, or false if it is interrupted. */
  async end(): Promise<boolean> {
    return this.#openVoice?.player?.end() ?? true;
  }

  /** Drops all that was pushed, and gives the seconds of the latest answer that were heard. */
  interrupt(): number {
    return this.#openVoice?.player?.interrupt() ?? 0;
  }

  /** Readies the speakers for `push`. Safari allows that only during a click. */
  wake(): void {
    this.#voice.openPlayer();
  }

  /** Follows a stream or a media element, or with null, nothing. */
  async listen(source: MediaStream | HTMLMediaElement | null, { play = false } = {}): Promise<void> {
    if (source === null) this.#openVoice?.stop();
    else await this.#voice.listen(source, play);
  }

  get speaking(): boolean {
    return this.#openVoice?.player?.isSpeaking ?? false;
  }

  /** The curves that are on show, by name. */
  get weights(): Record<string, number> {
    const pose = this.#pose;
    return Object.fromEntries(pose?.names.map((name) => [name, pose.get(name)]) ?? []);
  }

  get gestures(): Gestures {
    return this.#gestures;
  }

  set gestures(strengths: Gestures) {
    const given = Object.freeze({ ...strengths });
    this.#gestures = given;
    this.#delivery = { ...this.#delivery, gestures: () => (this.#info ? checkGestures(given, this.#info).usable : {}) };
    this.#checkGestures();
  }

  connectedCallback(): void {
    if (this.#nextDraw !== undefined) return;
    this.#nextDraw = requestAnimationFrame(this.#draw);
    this.#voice.connection.info.then((info) => {
      this.#pose = new Crossfade(info.curves);
      this.#info = info;
      this.#checkGestures();
    });
    try {
      this.#picture = new CharacterCanvas();
      this.#shadow.append(this.#picture.canvas);
    } catch {
      this.#report("This browser cannot draw 3D. The sound still plays.");
    }
    for (const name of TalkingAvatar.observedAttributes)
      if (name !== "for" || this.hasAttribute(name)) this.#apply(name);
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back by then.
    queueMicrotask(() => {
      if (this.isConnected) return;
      cancelAnimationFrame(this.#nextDraw ?? 0);
      this.#openVoice?.close();
      this.#picture?.dispose();
      this.#nextDraw = this.#openVoice = this.#picture = undefined;
      this.#slot.hidden = false;
    });
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (this.#nextDraw !== undefined && value !== before) this.#apply(name);
  }

  get #voice(): SpeechSource {
    this.#openVoice ??= new SpeechSource(
      () => {
        const milliseconds = wholeNumber(this, "delay", 0, 200);
        return {
          sampleRate: wholeNumber(this, "sample-rate", 8_000, 96_000) ?? DEFAULT_SAMPLE_RATE,
          delay: milliseconds && milliseconds / 1000,
        };
      },
      () => this.#delivery,
      (message) => this.#report(message),
    );
    return this.#openVoice;
  }

  readonly #draw = (milliseconds: number): void => {
    this.#nextDraw = requestAnimationFrame(this.#draw);
    if (!this.#pose) return;
    const seconds = milliseconds / 1000;
    const moment = this.#voice.moment() ?? this.#idle.momentAt(seconds + this.#idleOffset, this.#usableGestures);
    this.#pose.update(moment, seconds);
    this.#picture?.draw(this.#pose, seconds);
  };

  async #apply(name: string): Promise<void> {
    const value = this.getAttribute(name);
    try {
      if (name === "character") await this.#load(value || "default");
      if (name === "for") await this.listen(value ? this.#media(value) : null);
      if (name === "shot") {
        const shot = choice(this, name, SHOTS) ?? "face";
        this.#picture?.setShot(shot);
      }
      if (name === "emotion") {
        const emotion = choice(this, name, EMOTIONS);
        const style = emotion ? (emotion === "neutral" ? {} : { [emotion]: 1 }) : null;
        this.#delivery = { ...this.#delivery, style };
      }
    } catch (error) {
      this.#report((error as Error).message);
    }
  }

  /** A wrong strength is reported and left out, so that the lips go on. */
  #checkGestures(): void {
    if (!this.#info) return;
    const { usable, problems } = checkGestures(this.#gestures, this.#info);
    this.#usableGestures = usable;
    for (const problem of problems) this.#report(problem);
  }

  async #load(id: string): Promise<void> {
    const picture = this.#picture;
    await picture?.load(id);
    // A later choice may have overtaken this one.
    if (!picture || picture !== this.#picture || id !== (this.getAttribute("character") || "default")) return;
    this.#slot.hidden = true;
    this.dispatchEvent(new Event("load"));
  }

  #media(id: string): HTMLMediaElement {
    const element = (this.getRootNode() as Document | ShadowRoot).getElementById(id);
    if (element instanceof HTMLMediaElement) return element;
    throw new Error(`for="${id}" names no audio or video element.`);
  }

  #report(message: string): void {
    console.warn(`<talking-avatar>: ${message}`);
    // The script that listens may run after the one that defines this element.
    setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message })));
  }
}
