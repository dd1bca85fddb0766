// node frames.mjs SDK RATE DELAY_MS: float32 samples on standard input, VisemesFrame structs on standard output.

import { readFileSync } from "node:fs";

const FRAME_BYTES = 400;
const OPTIONS_BYTES = 64;
const [sdk, rate, delay] = process.argv.slice(2);

const { instance } = await WebAssembly.instantiate(readFileSync(`${sdk}/wasm32/visemes.wasm`), {});
const core = instance.exports;
core._initialize();

// Views are made at each use, since growing the memory detaches them.
const words = (address) => new Int32Array(core.memory.buffer, address);

function copied(bytes) {
  const address = core.malloc(bytes.length);
  new Uint8Array(core.memory.buffer).set(bytes, address);
  return address;
}

function checked(result) {
  if (result < 0) throw new Error(`the core returned ${result}`);
  return result;
}

const [model, samples] = [readFileSync(`${sdk}/visemes.model`), readFileSync(0)];
const [created, options] = [core.malloc(4), core.malloc(OPTIONS_BYTES)];
checked(core.visemes_model_create(copied(model), model.length, created));
core.visemes_default_options(options);
words(options).set([Number(rate), Number(delay)]);
checked(core.visemes_voice_create(words(created)[0], options, created));

const voice = words(created)[0];
const count = samples.length / 4;
const capacity = Math.floor((count * 100) / rate) + 2;
const frames = core.malloc(capacity * FRAME_BYTES);
let made = checked(core.visemes_voice_push(voice, copied(samples), count, frames, capacity));
made += checked(core.visemes_voice_flush(voice, frames + made * FRAME_BYTES, capacity - made));
process.stdout.write(new Uint8Array(core.memory.buffer, frames, made * FRAME_BYTES));
