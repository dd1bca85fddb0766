import { ChannelGate } from "./channel-gate";

// A render quantum is 128 samples, so this remembers about a tenth of a second.
const KEEP = 0.97;
// Correlations that set the polarity. Between them it stays as it was, so that it does not chatter.
const INVERT_BELOW = -0.7;
const RESTORE_ABOVE = -0.3;

/** Two channels to one, by the engine's rule. An average would cancel a voice whose channels are in opposite phase. */
export class Mixdown {
  private readonly sums = { left: 0, right: 0, product: 0 };
  private polarity = 1;
  private gains = { left: 0.5, right: 0.5 };
  private readonly gate: ChannelGate;

  constructor(sampleRate: number) {
    this.gate = new ChannelGate(sampleRate);
  }

  mix(leftInput: Float32Array, rightInput: Float32Array): Float32Array {
    const [left, right] = this.gate.apply(leftInput, rightInput);
    const { sums, gains: before } = this;
    sums.left *= KEEP;
    sums.right *= KEEP;
    sums.product *= KEEP;
    for (let at = 1; at < left.length; at++) {
      // Differences between samples are used, so that a dead channel with a DC offset counts as silent.
      const leftSlope = (left[at] ?? 0) - (left[at - 1] ?? 0) || 0;
      const rightSlope = (right[at] ?? 0) - (right[at - 1] ?? 0) || 0;
      sums.left += leftSlope ** 2;
      sums.right += rightSlope ** 2;
      sums.product += leftSlope * rightSlope;
    }
    const correlation = sums.product / Math.sqrt(sums.left * sums.right);
    if (correlation < INVERT_BELOW) this.polarity = -1;
    else if (correlation > RESTORE_ABOVE) this.polarity = 1;
    const power = sums.left + sums.right;
    const share = power > 0 ? sums.right / power : 0.5;
    const after = { left: 1 - share, right: share * this.polarity };
    this.gains = after;
    // The gains glide, since a step would click.
    return left.map((sample, at) => {
      const mixed = (gains: typeof after) => gains.left * sample + gains.right * (right[at] ?? 0);
      return mixed(before) + ((mixed(after) - mixed(before)) * (at + 1)) / left.length;
    });
  }
}
