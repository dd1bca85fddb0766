// The playback of the pages on a simulated clock and sound card, so that an hour takes seconds.
import { PcmPlayer } from "../../../web/src/embed/sound/pcm-player";
import { Playout } from "../../../web/src/studio/playback/playout";
import { MomentPlayer } from "../../../web/src/studio/playback/sound";

const RATE = 8_000;
const CHUNK = RATE / 100;
const JITTER = 0.015;
const speech = (number) => new Int16Array(CHUNK).fill(number % 400 < 370 ? 5_000 : 10);

let now = 0;
let card = { speed: 1, gaps: 0, endsAt: 0 };

class Node {
  gain = {};
  connect = (next) => next;
  constructor(_context, options) {
    Object.assign(this, options);
  }
  start(at) {
    if (card.endsAt > 0 && Math.abs(at - card.endsAt) > 1e-6) card.gaps++;
    card.endsAt = at + this.buffer.length / RATE;
  }
}

class Buffer {
  copyToChannel() {}
  getChannelData = () => new Float32Array(this.length);
  constructor({ length }) {
    this.length = length;
  }
}

class Context {
  state = "running";
  sampleRate = RATE;
  baseLatency = 0.01;
  createBuffer = (_channels, length) => new Buffer({ length });
  getOutputTimestamp = () => card.timestamp ?? {};
  get currentTime() {
    return now * card.speed;
  }
}

Object.assign(globalThis, { AudioContext: Context, AudioBuffer: Buffer, addEventListener() {}, setInterval: () => 1 });
Object.assign(globalThis, { AudioBufferSourceNode: Node, GainNode: Node, DelayNode: Node });
performance.now = () => 1000 * now;

/** Gives `play` a chunk every 10 ms of the sender's clock, and notes how much sound is then buffered. */
function stream(speed, minutes, play) {
  card = { speed, gaps: 0, endsAt: 0 };
  const buffered = [];
  for (let number = 0; number < 6_000 * minutes; number++) {
    now = number / 100 + JITTER * Math.abs(Math.sin(number / 7));
    play(speech(number));
    buffered.push(Math.round(1000 * (card.endsAt - now * speed)));
  }
  buffered.sort((one, other) => one - other);
  return { gaps: card.gaps, buffered_ms: [buffered[0], buffered.at(-1)] };
}

function studio(speed, minutes) {
  const sound = new MomentPlayer();
  return stream(speed, minutes, (pcm) => sound.play({ sound: pcm, sampleRate: RATE }, true));
}

function embed(speed, minutes) {
  const player = new PcmPlayer({ context: new Context(), delay: 0.08, add() {} });
  return stream(speed, minutes, (pcm) => player.push(pcm));
}

/** Milliseconds by which the studio's face trails its voice, a second after `stamp` and `arrival` go wrong at 2 s. */
function lagAfter({ stamp, arrival, timestamp }) {
  card = { speed: 1, gaps: 0, endsAt: 0, timestamp };
  const [sound, playout] = [new MomentPlayer(), new Playout()];
  for (let number = 0; number <= 800; number++) {
    const spoken = number / 100;
    now = arrival(spoken);
    const moment = { spoken, time: stamp(spoken), sound: new Int16Array(CHUNK).fill(5_000), sampleRate: RATE };
    if (!playout.isStale(moment, 1000 * now)) playout.add(moment, 1000 * now, sound.play(moment, true));
  }
  return Math.round(1000 * (8 - playout.momentAt(1000 * now).spoken));
}

const minutes = Number(process.argv[2]);
const same = (time) => time;
const heldUp = (time) => (time > 2 && time < 7 ? 7 : time);
const figures = {
  lag_ms: {
    page_stalled: lagAfter({ stamp: (time) => time, arrival: heldUp }),
    sender_stalled: lagAfter({ stamp: heldUp, arrival: heldUp }),
    bad_timestamp: lagAfter({ stamp: same, arrival: same, timestamp: { contextTime: 0, performanceTime: 3_000 } }),
    clock_jumped: lagAfter({ stamp: (time) => (time < 7 ? time : time - 60), arrival: (time) => time }),
  },
};
for (const part of [studio, embed]) {
  for (const [name, speed] of Object.entries({ slow: 0.999, fast: 1.001 })) {
    figures[`${part.name}_${name}`] = part(speed, minutes);
  }
}
console.log(JSON.stringify(figures));
