import { FULL_SCALE } from "./pcm";

// These are all in seconds. An answer shorter than SHORTEST_STREAM has no audible drift, and is played unchanged.
const SHORTEST_STREAM = 20;
const TOLERANCE = 0.02;
const STEP = 0.005;
// A sender that is further ahead than this, or than two clocks can differ, is not sending in real time.
const MOST_AHEAD = 0.3;
const MOST_DRIFT = 0.003;
const QUIET = 0.02 * FULL_SCALE;

/**
 * Keeps a stream that comes in real time from running dry or piling up when the sound card's clock differs from the
 * sender's, by making its pauses a little longer or shorter. `spare` is how much more is queued than at its start.
 */
export function withoutDrift(
  pcm: Int16Array<ArrayBuffer>,
  sampleRate: number,
  streamed: number,
  spare: number,
): Int16Array<ArrayBuffer> {
  const isAdrift = Math.abs(spare) > TOLERANCE && spare < Math.min(MOST_AHEAD, MOST_DRIFT * streamed);
  if (streamed < SHORTEST_STREAM || !isAdrift) return pcm;
  const step = Math.min(Math.round(STEP * sampleRate), pcm.length >> 1);
  if (pcm.subarray(0, 4 * step).some((sample) => Math.abs(sample) > QUIET)) return pcm;
  if (spare > 0) return pcm.subarray(step);
  const longer = new Int16Array(step + pcm.length);
  longer.set(pcm.subarray(0, step));
  longer.set(pcm, step);
  return longer;
}
