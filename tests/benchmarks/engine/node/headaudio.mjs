// Runs HeadAudio's own processor on 48 kHz float32 files, in the blocks of an AudioWorklet.
// node headaudio.mjs PACKAGE_FOLDER FILE... prints CPU seconds and, for each file, [time known, viseme] pairs.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, ...files] = process.argv.slice(2);
const { Processor } = await import(pathToFileURL(`${folder}/modules/processor.mjs`));
const { Training } = await import(pathToFileURL(`${folder}/modules/training.mjs`));
const VISEMES = "aa E I O U PP SS TH DD FF kk nn RR CH sil".split(" ");
const RATE = 48000;
const ITS_OWN_RATE = 16000;
const BLOCK = 128;

const weights = readFileSync(`${folder}/dist/model-en-mixed.bin`).toString("base64");
const { model } = await new Training().loadModel(`data:application/octet-stream;base64,${weights}`);

const started = process.cpuUsage();
const results = files.map((file) => {
  const samples = new Float32Array(new Uint8Array(readFileSync(file)).buffer);
  const events = [];
  const postMessage = ({ event, viseme }) => {
    if (event === "ended" || (event === "viseme" && viseme !== null))
      events.push([processor.sampleCount / ITS_OWN_RATE, VISEMES[viseme] ?? "sil"]);
  };
  const processor = new Processor({ sampleRate: RATE }, { port: { postMessage } });
  processor._onmessage({ data: { event: "model", model } });
  for (let start = 0; start < samples.length; start += BLOCK) processor.process(samples.subarray(start, start + BLOCK));
  return events;
});
const { user, system } = process.cpuUsage(started);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, results }));
