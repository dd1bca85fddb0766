// The rule for live sound and its constants are those of visemes/audio/channels/gate.py, which gives their reasons.
const FRAMES_PER_SECOND = 50;
const WINDOW_FRAMES = 150;
const SILENT_POWER = 1e-12;
const FLOOR = 1e-3;
const STEADY_DEPTH = 4;
const SPEECH_DEPTH = 5;
const LEAST_SPEECH_FRAMES = 10;
const WEAKEST_SPEECH = 1e-3;
const WEAKEST_STEADY = 3e-3;
const SQUARE_RATIO = 0.92;
const TIMECODE_CROSSINGS = { least: 1800, most: 5000 };
const TIMECODE_SHARE = 0.8;

/** Shuts an input that has timecode, or that has steady sound such as music while the other has speech. */
export class ChannelGate {
  private readonly left: Channel;
  private readonly right: Channel;
  private filled = 0;

  constructor(sampleRate: number) {
    const frameLength = Math.round(sampleRate / FRAMES_PER_SECOND);
    this.left = new Channel(frameLength);
    this.right = new Channel(frameLength);
  }

  apply(left: Float32Array, right: Float32Array): [Float32Array, Float32Array] {
    const gated: [Float32Array, Float32Array] = [new Float32Array(left.length), new Float32Array(left.length)];
    for (let at = 0; at < left.length; at++) {
      gated[0][at] = this.left.pass(left[at] || 0, this.filled);
      gated[1][at] = this.right.pass(right[at] || 0, this.filled);
      if (++this.filled < this.left.frame.length) continue;
      this.filled = 0;
      this.left.measure();
      this.right.measure();
      this.left.decide(this.right);
      this.right.decide(this.left);
    }
    return gated;
  }
}

class Channel {
  readonly frame: Float32Array;
  private readonly powers = new Float64Array(WINDOW_FRAMES);
  private readonly timecodePowers = new Float64Array(WINDOW_FRAMES);
  private framesSeen = 0;
  private power = 0;
  private depth = 0;
  private speechPower = 0;
  private isTimecode = false;
  private isShut = false;
  // The gain glides from one to the other over a frame.
  private gainBefore = 1;
  private gainAfter = 1;

  constructor(frameLength: number) {
    this.frame = new Float32Array(frameLength);
  }

  pass(sample: number, place: number): number {
    this.frame[place] = sample;
    return sample * (this.gainBefore + ((this.gainAfter - this.gainBefore) * place) / this.frame.length);
  }

  measure(): void {
    const { power, isTimecode } = measured(this.frame);
    const slot = this.framesSeen++ % WINDOW_FRAMES;
    this.powers[slot] = power;
    this.timecodePowers[slot] = isTimecode ? power : 0;

    const powers = this.powers.subarray(0, this.framesSeen);
    const total = sum(powers, (value) => value);
    this.power = total / powers.length + SILENT_POWER;
    this.depth = (-10 * sum(powers, (value) => Math.log10(value / this.power + FLOOR))) / powers.length;
    this.isTimecode = sum(this.timecodePowers, (value) => value) > TIMECODE_SHARE * total;
    const loudFrames = sum(powers, (value) => Number(value > this.power / 4));
    const isSpeech = this.depth > SPEECH_DEPTH && loudFrames >= LEAST_SPEECH_FRAMES && !this.isTimecode;
    this.speechPower = isSpeech ? this.power : 0;
  }

  decide(other: Channel): void {
    const speech = other.speechPower;
    const isInTheWay = speech > WEAKEST_SPEECH * this.power && this.power > WEAKEST_STEADY * speech;
    this.isShut = this.depth < STEADY_DEPTH && (this.isShut || isInTheWay);
    this.gainBefore = this.gainAfter;
    this.gainAfter = this.isShut || (this.isTimecode && !other.isTimecode) ? 0 : 1;
  }
}

function measured(frame: Float32Array): { power: number; isTimecode: boolean } {
  const offset = sum(frame, (sample) => sample) / frame.length;
  const power = sum(frame, (sample) => (sample - offset) ** 2) / frame.length;
  const isSquare = sum(frame, (sample) => Math.abs(sample - offset)) / frame.length > SQUARE_RATIO * Math.sqrt(power);
  const crossings = sum(frame, (sample, at) => Number(sample > offset !== (frame[at - 1] ?? sample) > offset));
  const rate = crossings * FRAMES_PER_SECOND;
  return { power, isTimecode: isSquare && rate > TIMECODE_CROSSINGS.least && rate < TIMECODE_CROSSINGS.most };
}

function sum(values: Float32Array | Float64Array, term: (value: number, at: number) => number): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += term(values[at] ?? 0, at);
  return total;
}
