import type { Strengths } from "../animation/performance";
import { COLOURED_PARTS } from "../stage/look/colours";
import { oneOf, wholeNumber } from "./attributes";
import type { Backend } from "./backend";
import { CharacterCanvas } from "./character-canvas";
import { type Direction, LOOKS, type Look, STATES, type State } from "./face/attention";
import { EMOTIONS, type Emotion, LiveFace } from "./face/live-face";
import type { Pcm } from "./sound/pcm";
import { SAMPLE_RATE, type Source, type VoiceSettings } from "./sound/speech-source";

/** A place in the viewport. A pointer event is one. */
export interface Point {
  clientX: number;
  clientY: number;
}

const SHOTS = ["face", "bust", "body"] as const;
export type Shot = (typeof SHOTS)[number];

const PROPERTIES = ["character", "shot", "emotion", "articulation", "state", "gestures", ...COLOURED_PARTS] as const;
const STYLE = `
  :host { display: inline-block; position: relative; width: 20rem; aspect-ratio: 1; }
  :host([hidden]) { display: none; }
  canvas { position: absolute; inset: 0; width: 100%; height: 100%; }`;
// To aim the gaze at a point of the page, the page is taken to stand this many face heights in front of the face.
const PAGE_DISTANCE = 3;
// A framework that renders on a server imports this where there is no DOM.
const Base = globalThis.HTMLElement ?? class {};

let backend: Backend;

export function define(chosen: Backend): void {
  backend = chosen;
  if (globalThis.customElements && !customElements.get("talking-avatar")) {
    customElements.define("talking-avatar", TalkingAvatar);
  }
}

/** The `<talking-avatar>` element. Its children are shown until the character is, and where it cannot be. */
export class TalkingAvatar extends Base {
  static readonly observedAttributes = [
    "character",
    "shot",
    "emotion",
    "articulation",
    "for",
    "state",
    "look",
    ...COLOURED_PARTS,
  ];
  readonly #slot = document.createElement("slot");
  readonly #shadow = this.attachShadow({ mode: "open" });
  readonly #face = new LiveFace(
    backend,
    () => this.#settings(),
    (message) => this.#report(message),
  );
  #weights: Record<string, number> = {};
  #picture: CharacterCanvas | undefined;
  #nextDraw: number | undefined;
  #watch: AbortController | undefined;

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
    this.#face.push(chunk);
  }

  /** Ends an answer. Returns true once it has been heard, or false if it is interrupted. */
  end(): Promise<boolean> {
    return this.#face.end();
  }

  /** Drops all that was pushed, and returns the seconds of the latest answer that were heard. */
  interrupt(): number {
    return this.#face.interrupt();
  }

  /** Starts the audio output for `push`. Call it during a click, since Safari allows it only then. */
  wake(): void {
    this.#face.wake();
  }

  /** Follows a stream, a track or a media element, or with null, nothing. */
  listen(source: Source | null, options: { play?: boolean } = {}): Promise<void> {
    return this.#face.listen(source, options);
  }

  /** Plays a motion, or with null, stops one. Returns true once it has ended, or false if it was not shown whole. */
  async play(motion: string | null): Promise<boolean> {
    return this.#picture?.play(motion) ?? false;
  }

  /** Turns the eyes, and then the head. An element is followed as it moves. Null looks at the camera. */
  lookAt(target: Look | Direction | Element | Point | null): void {
    if (target instanceof Element) this.#face.lookAt(() => this.#directionTo(middleOf(target)));
    else if (target && typeof target === "object" && "clientX" in target) {
      const { clientX, clientY } = target;
      this.#face.lookAt(() => this.#directionTo({ clientX, clientY }));
    } else this.#face.lookAt(target);
  }

  /** Whether pushed sound is still to be heard. */
  get speaking(): boolean {
    return this.#face.speaking;
  }

  /** The current weight of each curve, by name. */
  get weights(): Record<string, number> {
    return { ...this.#weights };
  }

  // These eight reflect their attributes.

  get character(): string {
    return this.getAttribute("character") ?? "";
  }

  set character(character: string | URL | null | undefined) {
    this.#reflect("character", character);
  }

  get skin(): string {
    return this.getAttribute("skin") ?? "";
  }

  set skin(colour: string | null | undefined) {
    this.#reflect("skin", colour);
  }

  get hair(): string {
    return this.getAttribute("hair") ?? "";
  }

  set hair(colour: string | null | undefined) {
    this.#reflect("hair", colour);
  }

  get clothes(): string {
    return this.getAttribute("clothes") ?? "";
  }

  set clothes(colour: string | null | undefined) {
    this.#reflect("clothes", colour);
  }

  get shot(): Shot {
    return this.#chosen("shot", SHOTS) ?? "face";
  }

  set shot(shot: Shot | null | undefined) {
    this.#reflect("shot", shot);
  }

  /** An emotion to show instead of the one recognized in the voice. It applies to sound that comes from now on. */
  get emotion(): Emotion | null {
    return this.#chosen("emotion", EMOTIONS) ?? null;
  }

  set emotion(emotion: Emotion | null | undefined) {
    this.#reflect("emotion", emotion);
  }

  /** Scales the jaw and the lips, from 0 to 2, for the sound that is given from now on. */
  get articulation(): number {
    return Number(this.getAttribute("articulation") || 1);
  }

  set articulation(articulation: number | null | undefined) {
    this.#reflect("articulation", articulation?.toString());
  }

  /** What the face does while it is not speaking. */
  get state(): State {
    return this.#chosen("state", STATES) ?? "idle";
  }

  set state(state: State | null | undefined) {
    this.#reflect("state", state);
  }

  get gestures(): Strengths {
    return this.#face.gestures;
  }

  set gestures(strengths: Strengths) {
    this.#face.gestures = strengths;
  }

  connectedCallback(): void {
    if (this.#nextDraw !== undefined) return;
    // A property that was set before this class was defined hides its setter.
    for (const name of PROPERTIES.filter((name) => Object.hasOwn(this, name))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#nextDraw = requestAnimationFrame(this.#draw);
    // This starts the engine, also in a tab that is hidden and draws nothing.
    this.#face.update();
    try {
      this.#picture = new CharacterCanvas(backend);
      this.#shadow.append(this.#picture.canvas);
    } catch {
      this.#report("This browser cannot draw 3D. The sound still plays.");
    }
    // Applying either of these would undo an earlier call of listen() or lookAt().
    const isSkipped = (name: string) => (name === "for" || name === "look") && !this.hasAttribute(name);
    for (const name of TalkingAvatar.observedAttributes) if (!isSkipped(name)) this.#apply(name);
  }

  disconnectedCallback(): void {
    // An element that is only being moved in the DOM is connected again before this runs.
    queueMicrotask(() => {
      if (this.isConnected) return;
      cancelAnimationFrame(this.#nextDraw ?? 0);
      this.#watch?.abort();
      this.#face.close();
      this.#picture?.dispose();
      this.#nextDraw = this.#picture = undefined;
      this.#slot.hidden = false;
    });
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (this.#nextDraw !== undefined && value !== before) this.#apply(name);
  }

  #chosen<T extends string>(name: string, choices: readonly T[]): T | undefined {
    return choices.find((choice) => choice === this.getAttribute(name)?.toLowerCase());
  }

  #reflect(name: string, value: string | URL | null | undefined): void {
    if (value) this.setAttribute(name, String(value));
    else this.removeAttribute(name);
  }

  #settings(): VoiceSettings {
    const milliseconds = wholeNumber(this, "delay", 0, 200);
    return {
      sampleRate: wholeNumber(this, "sample-rate", SAMPLE_RATE.lowest, SAMPLE_RATE.highest) ?? SAMPLE_RATE.default,
      delay: milliseconds && milliseconds / 1000,
    };
  }

  readonly #draw = (milliseconds: number): void => {
    this.#nextDraw = requestAnimationFrame(this.#draw);
    this.#weights = this.#face.update(milliseconds / 1000);
    this.#picture?.draw(this.#weights, milliseconds / 1000);
  };

  async #apply(name: string): Promise<void> {
    const value = this.getAttribute(name);
    try {
      if (name === "character") await this.#load(value ?? "");
      if (COLOURED_PARTS.some((part) => part === name)) this.#recolour();
      if (name === "for") await this.#follow(value);
      if (name === "emotion") this.#face.emotion = value as Emotion | null;
      if (name === "articulation") this.#face.articulation = this.articulation;
      if (name === "state") this.#face.state = value as State;
      if (name === "look") this.lookAt(value as Look | null);
      if (name === "shot") {
        const shot = oneOf(name, value, SHOTS) ?? "face";
        this.#picture?.setShot(shot);
      }
    } catch (error) {
      this.#report((error as Error).message);
    }
  }

  async #load(name: string): Promise<void> {
    const picture = this.#picture;
    await picture?.load(name);
    // A later choice may have overtaken this one.
    if (!picture || picture !== this.#picture || name !== this.character) return;
    this.#slot.hidden = true;
    this.#apply("skin");
    this.dispatchEvent(new Event("load"));
  }

  #recolour(): void {
    this.#picture?.setColours({ skin: this.skin, hair: this.hair, clothes: this.clothes });
  }

  #directionTo({ clientX, clientY }: Point): Direction {
    const face = this.#picture?.facePlace();
    if (!face || !(face.height > 0)) return LOOKS.camera;
    const distance = PAGE_DISTANCE * face.height;
    return { yaw: Math.atan2(clientX - face.x, distance) || 0, pitch: Math.atan2(clientY - face.y, distance) || 0 };
  }

  /** A framework may add the element with this id later, or replace it. */
  async #follow(id: string | null): Promise<void> {
    this.#watch?.abort();
    if (!id) return this.listen(null);
    const root = this.getRootNode() as Document | ShadowRoot;
    const media = root.getElementById(id);
    const onLoad = ({ target }: Event) => target !== media && target === root.getElementById(id) && this.#apply("for");
    this.#watch = new AbortController();
    const options = { capture: true, signal: this.#watch.signal };
    for (const type of ["loadstart", "play"]) root.addEventListener(type, onLoad, options);
    if (media instanceof HTMLMediaElement) return this.listen(media);
    // The parser, and React too, add siblings one at a time.
    await new Promise((wake) =>
      document.readyState === "loading" ? document.addEventListener("DOMContentLoaded", wake) : setTimeout(wake),
    );
    if (options.signal.aborted) return;
    if (root.getElementById(id) instanceof HTMLMediaElement) return this.#follow(id);
    throw new Error(`for="${id}" names no audio or video element.`);
  }

  #report(message: string): void {
    console.warn(`<talking-avatar>: ${message}`);
    // The event waits, because the page's script may add its listener only after this element is defined.
    setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message })));
  }
}

function middleOf(element: Element): Point {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { clientX: left + width / 2, clientY: top + height / 2 };
}
