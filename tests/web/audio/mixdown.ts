// Mixes the two channels of float32 in a file as the microphone's worklet does, and writes the result over it.
import { Mixdown } from "../../../web/src/audio/mixdown";

const { readFileSync, writeFileSync } = process.getBuiltinModule("fs");
const QUANTUM = 128;
const file = process.argv[2];
const samples = new Float32Array(new Uint8Array(readFileSync(file)).buffer);
const [left, right] = [samples.subarray(0, samples.length / 2), samples.subarray(samples.length / 2)];
const mixdown = new Mixdown(16_000);
for (let at = 0; at < left.length; at += QUANTUM) {
  left.set(mixdown.mix(left.subarray(at, at + QUANTUM), right.subarray(at, at + QUANTUM)), at);
}
writeFileSync(file, left);
