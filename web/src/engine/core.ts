// The C library of visemes/core/visemes.h, compiled to WebAssembly.
import { nodeModule } from "../assets/paths";

/** A pointer is an offset in `memory`. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(bytes: number): number;
  free(pointer: number): void;
  visemes_abi_version(): number;
  visemes_error_message(error: number): number;
  visemes_model_create(data: number, size: number, created: number): number;
  visemes_model_count(model: number, list: number): number;
  visemes_model_name(model: number, list: number, index: number): number;
  visemes_default_options(options: number): void;
  visemes_voice_create(model: number, options: number, created: number): number;
  visemes_voice_destroy(voice: number): void;
  visemes_voice_push(voice: number, samples: number, count: number, frames: number, capacity: number): number;
  visemes_voice_flush(voice: number, frames: number, capacity: number): number;
  visemes_voice_set_gestures(voice: number, gestures: number): number;
  visemes_voice_set_articulation(voice: number, articulation: number): number;
  visemes_voice_set_style(voice: number, intensities: number): number;
}

const ABI_VERSION = 1;
const LISTS = ["curves", "visemes", "phones", "expressions", "languages"] as const;
const ERROR_MEMORY = -2;

export type Names = Readonly<Record<(typeof LISTS)[number], readonly string[]>>;

/** The library with its model. Any number of voices share one. */
export class Core {
  readonly model: number;
  readonly names: Names;

  static async load(wasm: URL, model: URL): Promise<Core> {
    const [code, weights] = await Promise.all([read(wasm), read(model)]);
    const { instance } = await WebAssembly.instantiate(code).catch((cause) => {
      const needs = "It needs WebAssembly with SIMD, and 'wasm-unsafe-eval' in a content policy.";
      throw new Error(`${wasm}: cannot be run (${cause.message}). ${needs}`, { cause });
    });
    const lib = instance.exports as unknown as Exports;
    if (lib.visemes_abi_version?.() !== ABI_VERSION) throw new Error(`${wasm}: is not this release's visemes.wasm.`);
    try {
      return new Core(lib, weights);
    } catch (cause) {
      throw new Error(`${model}: ${(cause as Error).message}.`, { cause });
    }
  }

  private constructor(
    readonly lib: Exports,
    weights: Uint8Array,
  ) {
    lib._initialize();
    const data = this.allocate(weights.length);
    new Uint8Array(lib.memory.buffer).set(weights, data);
    this.model = this.create((created) => lib.visemes_model_create(data, weights.length, created));
    lib.free(data);
    const names = (list: number) =>
      Array.from({ length: lib.visemes_model_count(this.model, list) }, (_, index) =>
        this.text(lib.visemes_model_name(this.model, list, index)),
      );
    this.names = Object.fromEntries(LISTS.map((key, list) => [key, Object.freeze(names(list))])) as Names;
  }

  /** A new view is made at each use, since an allocation may replace the memory's buffer. */
  get view(): DataView {
    return new DataView(this.lib.memory.buffer);
  }

  floats(pointer: number, count: number): Float32Array {
    return new Float32Array(this.lib.memory.buffer, pointer, count);
  }

  allocate(bytes: number): number {
    return this.lib.malloc(bytes) || this.checked(ERROR_MEMORY);
  }

  /** A pointer to the model's own copy of one of `names.languages`. */
  languageName(lang: string): number {
    return this.lib.visemes_model_name(this.model, LISTS.indexOf("languages"), this.names.languages.indexOf(lang));
  }

  /** Calls a function whose last argument receives a new object, and returns that object. */
  create(call: (created: number) => number): number {
    const created = this.allocate(4);
    try {
      this.checked(call(created));
      return this.view.getUint32(created, true);
    } finally {
      this.lib.free(created);
    }
  }

  checked(result: number): number {
    if (result < 0) throw new Error(this.text(this.lib.visemes_error_message(result)));
    return result;
  }

  private text(pointer: number): string {
    const bytes = new Uint8Array(this.lib.memory.buffer, pointer);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }
}

async function read(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  // Node's fetch reads no files.
  const files = url.protocol === "file:" && nodeModule("node:fs/promises");
  try {
    if (files) return await files.readFile(url);
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    if (response.headers.get("Content-Type")?.startsWith("text/html")) throw new Error("the server sent a page");
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    const fix = "Copy the package's dist folder to your site, and name that copy with setAssetPath().";
    throw new Error(`${url}: cannot be loaded (${(cause as Error).message}). ${fix}`, { cause });
  }
}
