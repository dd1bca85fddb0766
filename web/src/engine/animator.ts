import { Core } from "./core";
import { modelUrl, wasmUrl } from "./files";
import { type AnimatorOptions, checkNames, type Gestures, type Samples, type Style } from "./options";
import { type RawFrame, Voice } from "./voice";

// biome-ignore format: the Oculus order
export type Viseme = "sil" | "PP" | "FF" | "TH" | "DD" | "kk" | "CH" | "SS" | "nn" | "RR" | "aa" | "E" | "I" | "O" | "U";

/** The 52 ARKit shapes and 15 `viseme_*` weights, from 0 to 1, and the head's three angles in radians. */
export type Weights = Record<string, number> &
  Record<"jawOpen" | `viseme_${Viseme}` | "headYaw" | "headPitch" | "headRoll", number>;

/** The face at one moment. */
export interface Frame {
  /** Seconds from the first sample. */
  time: number;
  /** IPA, or "sil". */
  phone: string;
  viseme: Viseme;
  /** Hz, or 0 where unvoiced. */
  pitch: number;
  /** dB full scale. */
  energy: number;
  weights: Weights;
  /** The expressions that the face shows. */
  style: Style;
}

const OPTIONS = ["sampleRate", "delay", "lang", "seed", "gestures", "articulation", "speaker", "style"];
// A frame leaves out a style that is too faint to see, as in Python.
const FAINTEST_STYLE = 0.005;
const abandoned = new FinalizationRegistry<Voice>((voice) => voice.close());
let loading: Promise<Core> | undefined;

/**
 * Turns one voice into 100 frames a second, as its samples arrive.
 *
 * The frame at time `t` depends on no audio later than `t + delay`, and `push` returns it as soon as that audio is in.
 * How the audio is cut into chunks changes nothing.
 */
export class Animator {
  readonly #core: Core;
  readonly #voice: Voice;
  readonly #blank: Weights;
  #gestures: Gestures;
  #articulation: number;
  #style: Style | null;

  /** The first call loads the engine and its model, which all later animators share. */
  static async create(options: AnimatorOptions = {}): Promise<Animator> {
    checkNames("an option", Object.keys(options), OPTIONS);
    loading ??= Core.load(wasmUrl(), modelUrl()).catch((error) => {
      loading = undefined;
      throw error;
    });
    return new Animator(await loading, options);
  }

  private constructor(core: Core, options: AnimatorOptions) {
    if (!(core instanceof Core)) throw new TypeError("Make an Animator with `await Animator.create(options)`.");
    this.#core = core;
    this.#voice = new Voice(core, options);
    this.#blank = Object.fromEntries(core.names.curves.map((name) => [name, 0])) as Weights;
    this.#gestures = Object.freeze({ ...options.gestures });
    this.#articulation = options.articulation ?? 1;
    this.#style = options.style ? Object.freeze({ ...options.style }) : null;
    abandoned.register(this, this.#voice);
  }

  /** The strength of each gesture. It may be set while the voice runs. */
  get gestures(): Gestures {
    return this.#gestures;
  }

  set gestures(strengths: Gestures) {
    this.#voice.setGestures(strengths);
    this.#gestures = Object.freeze({ ...strengths });
  }

  /** Scales the jaw and the lips, from 0 to 2. It may be set while the voice runs. */
  get articulation(): number {
    return this.#articulation;
  }

  set articulation(articulation: number) {
    this.#voice.setArticulation(articulation);
    this.#articulation = articulation;
  }

  /** A style to show instead of the one that is recognized in the voice. Null follows the voice again. */
  get style(): Style | null {
    return this.#style;
  }

  set style(style: Style | null) {
    this.#voice.setStyle(style);
    this.#style = style && Object.freeze({ ...style });
  }

  /** Takes any number of mono samples, as floats from -1 to 1 or as 16-bit PCM. Returns the frames that are now due. */
  push(samples: Samples): Frame[] {
    const frames: Frame[] = [];
    this.#voice.push(samples, (raw) => frames.push(this.#frame(raw)));
    return frames;
  }

  /** Ends the stream, returns the frames that the delay still held, and frees the voice's memory. */
  flush(): Frame[] {
    const frames: Frame[] = [];
    if (this.#voice.isOpen) this.#voice.flush((raw) => frames.push(this.#frame(raw)));
    this.#voice.close();
    return frames;
  }

  #frame({ time, phone, viseme, pitch, energy, curves, styles }: RawFrame): Frame {
    const { names } = this.#core;
    const weights = { ...this.#blank };
    const style: Record<string, number> = {};
    names.curves.forEach((name, index) => {
      weights[name] = curves[index] as number;
    });
    this.#voice.styles.forEach((name, index) => {
      const intensity = styles[index] as number;
      if (intensity >= FAINTEST_STYLE) style[name] = intensity;
    });
    return { time, phone, viseme: viseme as Viseme, pitch, energy, weights, style };
  }
}
