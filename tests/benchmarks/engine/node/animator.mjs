// Runs our npm package on 48 kHz float32 files, in the blocks of an AudioWorklet.
// node animator.mjs PACKAGE_FOLDER DELAY CURVE,CURVE FILE... prints CPU seconds, and each frame's viseme and curves.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, delay, curves, ...files] = process.argv.slice(2);
const { Animator } = await import(pathToFileURL(`${folder}/dist/index.js`));
const names = curves.split(",");
const BLOCK = 128;

await Animator.create();
const started = process.cpuUsage();
const results = [];
for (const file of files) {
  const samples = new Float32Array(new Uint8Array(readFileSync(file)).buffer);
  const animator = await Animator.create({ sampleRate: 48000, delay: Number(delay) });
  const frames = [];
  for (let start = 0; start < samples.length; start += BLOCK) frames.push(...animator.push(samples.subarray(start, start + BLOCK)));
  frames.push(...animator.flush());
  results.push(frames.map(({ viseme, weights }) => [viseme, ...names.map((name) => weights[name])]));
}
const { user, system } = process.cpuUsage(started);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, results }));
