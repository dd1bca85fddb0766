// Runs wLipSync's own processor and node on 48 kHz float32 files, in the blocks of an AudioWorklet.
// node wlipsync.mjs PACKAGE_FOLDER PROFILE FILE... prints CPU seconds and, for each file, [time, phoneme, weights].
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, profileFile, ...files] = process.argv.slice(2);
const BLOCK = 128;
const PARAMETERS = { blockSize: [512] };

// Node has no Web Audio, so these stand in for the parts that it uses.
class WithPort {
  port = {};
}
let Processor;
Object.assign(globalThis, { sampleRate: 48000, AudioWorkletNode: WithPort, AudioWorkletProcessor: WithPort });
globalThis.registerProcessor = (_, registered) => (Processor = registered);
await import(pathToFileURL(`${folder}/dist/audio-processor.js`));
const { WLipSyncAudioNode, parseBinaryProfile } = await import(pathToFileURL(`${folder}/dist/wlipsync.js`));

const profile = parseBinaryProfile(new Uint8Array(readFileSync(profileFile)).buffer);
const wasmModule = await WebAssembly.compile(readFileSync(`${folder}/dist/wlipsync.wasm`));
const started = process.cpuUsage();
const results = [];
for (const file of files) {
  const samples = new Float32Array(new Uint8Array(readFileSync(file)).buffer);
  const processor = new Processor({ processorOptions: { wasmModule, profile } });
  const node = new WLipSyncAudioNode(undefined, profile, wasmModule);
  while (!processor.exports) await new Promise(setImmediate);
  processor.inputBuffer.fill(0);
  const events = [];
  processor.port.postMessage = (data) => {
    node.port.onmessage({ data });
    const weights = Object.entries(node.weights).map(([name, weight]) => [name, weight * node.volume]);
    events.push([data.timestamp, Math.log10(data.volume) > node.minVolume ? data.name : "", Object.fromEntries(weights)]);
  };
  for (let end = BLOCK; end <= samples.length; end += BLOCK) {
    globalThis.currentTime = end / sampleRate;
    processor.process([[samples.subarray(end - BLOCK, end)]], [], PARAMETERS);
  }
  results.push(events);
}
const { user, system } = process.cpuUsage(started);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, results }));
