import { Crossfade } from "../../animation/crossfade";
import { Idle } from "../../animation/idle";
import type { Strengths } from "../../animation/performance";
import { oneOf } from "../attributes";
import type { Backend, EngineInfo } from "../backend";
import type { Delivery } from "../sound/lip-sync";
import type { Pcm } from "../sound/pcm";
import { type Source, SpeechSource, type VoiceSettings } from "../sound/speech-source";
import { Attention, type Direction, LOOKS, type Look, STATES, type State } from "./attention";
import { checkGestures } from "./gestures";

export const EMOTIONS = ["neutral", "happy", "sad", "angry", "fear", "surprised", "disgust"] as const;
export type Emotion = (typeof EMOTIONS)[number];

// A shorter silence is a pause within an answer.
const PAUSE_SECONDS = 0.6;
const MAX_ARTICULATION = 2;

/** Plays a voice and gives the face that goes with it, moment by moment. It draws nothing. */
export class LiveFace {
  readonly #connect: () => SpeechSource;
  readonly #report: (message: string) => void;
  readonly #idle: Idle;
  // Without a random offset, all the heads of a page would blink together.
  readonly #idleOffset = 30 * Math.random();
  readonly #attention = new Attention();
  #gestures: Strengths = {};
  #usableGestures: Strengths = {};
  #emotion: Emotion | null = null;
  #delivery: Delivery = { style: null, articulation: 1, gestures: () => ({}) };
  #info: EngineInfo | undefined;
  #openVoice: SpeechSource | undefined;
  #pose: Crossfade | undefined;
  #spokeAt = -Infinity;

  constructor(backend: Backend, settings: () => VoiceSettings, report: (message: string) => void) {
    this.#connect = () => new SpeechSource(backend.connect(report), settings, () => this.#delivery, report);
    this.#report = report;
    this.#idle = new Idle(backend.idle);
  }

  /** Plays a chunk after those before it. */
  push(chunk: Pcm): void {
    this.#voice.openPlayer().push(chunk);
  }

  /** Ends an answer. Returns true once it has been heard, or false if it is interrupted. */
  async end(): Promise<boolean> {
    return this.#openVoice?.player?.end() ?? true;
  }

  /** Drops all that was pushed, and returns the seconds of the latest answer that were heard. */
  interrupt(): number {
    return this.#openVoice?.player?.interrupt() ?? 0;
  }

  /** Starts the audio output for `push`. Call it during a click, since Safari allows it only then. */
  wake(): void {
    this.#voice.openPlayer();
  }

  /** Follows a stream, a track or a media element, or with null, nothing. */
  async listen(source: Source | null, { play = false } = {}): Promise<void> {
    if (source === null) this.#openVoice?.stop();
    else await this.#voice.listen(source, play);
  }

  /** Whether pushed sound is still to be heard. */
  get speaking(): boolean {
    return this.#openVoice?.player?.isSpeaking ?? false;
  }

  /** What the face does while it is not speaking. */
  get state(): State {
    return this.#attention.state;
  }

  set state(state: State) {
    this.#attention.state = oneOf("state", state, STATES) ?? "idle";
  }

  /** An emotion to show instead of the one recognized in the voice. It applies to sound that comes from now on. */
  get emotion(): Emotion | null {
    return this.#emotion;
  }

  set emotion(name: Emotion | null) {
    const emotion = oneOf("emotion", name, EMOTIONS) ?? null;
    this.#emotion = emotion;
    this.#delivery = { ...this.#delivery, style: emotion && (emotion === "neutral" ? {} : { [emotion]: 1 }) };
  }

  /** Scales the jaw and the lips, from 0 to 2, for the sound that is given from now on. */
  get articulation(): number {
    return this.#delivery.articulation;
  }

  set articulation(given: number) {
    // A page may pass a slider's value, which is a string.
    const articulation = Number(given ?? 1);
    if (!(articulation >= 0 && articulation <= MAX_ARTICULATION)) {
      throw new RangeError(`articulation must be a number from 0 to ${MAX_ARTICULATION}.`);
    }
    this.#delivery = { ...this.#delivery, articulation };
  }

  get gestures(): Strengths {
    return this.#gestures;
  }

  set gestures(strengths: Strengths) {
    const given = Object.freeze({ ...strengths });
    this.#gestures = given;
    this.#delivery = { ...this.#delivery, gestures: () => (this.#info ? checkGestures(given, this.#info).usable : {}) };
    this.#checkGestures();
  }

  /** Turns the eyes, and then the head. A function is called at each `update`. Null looks at the camera. */
  lookAt(target: Look | Direction | (() => Direction) | null): void {
    if (typeof target === "function") this.#attention.direction = target;
    else {
      const looks = Object.keys(LOOKS) as Look[];
      const { yaw, pitch } = (typeof target === "object" && target) || LOOKS[oneOf("look", target, looks) ?? "camera"];
      if (!Number.isFinite(yaw + pitch)) throw new TypeError("A direction is { yaw, pitch }, in radians.");
      this.#attention.direction = () => ({ yaw, pitch });
    }
  }

  /** Call it once for each drawn frame. Returns each curve's weight by name, or none until the engine is ready. */
  update(seconds = performance.now() / 1000): Record<string, number> {
    const spoken = this.#voice.moment();
    if (!this.#pose) return {};
    if (this.speaking || (spoken?.viseme ?? "sil") !== "sil") this.#spokeAt = seconds;
    this.#pose.update(spoken ?? this.#idle.momentAt(seconds + this.#idleOffset, this.#usableGestures), seconds);
    const isSpeaking = seconds - this.#spokeAt < PAUSE_SECONDS;
    return this.#attention.apply(this.#pose, seconds, isSpeaking, this.#usableGestures.nods ?? 1);
  }

  /** Stops the sound and lets go of the engine, until the face is used again. */
  close(): void {
    this.#openVoice?.close();
    this.#openVoice = undefined;
  }

  get #voice(): SpeechSource {
    if (this.#openVoice) return this.#openVoice;
    this.#openVoice = this.#connect();
    this.#openVoice.engine.info.then((info) => {
      this.#pose = new Crossfade(info.curves);
      this.#info = info;
      this.#checkGestures();
    });
    return this.#openVoice;
  }

  /** A wrong strength is reported and left out, so that the lips go on. */
  #checkGestures(): void {
    if (!this.#info) return;
    const { usable, problems } = checkGestures(this.#gestures, this.#info);
    this.#usableGestures = usable;
    for (const problem of problems) this.#report(problem);
  }
}
