import { assetPathIsSet, assetUrl } from "../assets/paths";
import type { Chunk } from "./capture.worklet";

/** A node that hands over what is connected to it, as 16-bit mono. */
export async function captureNode(context: AudioContext, onChunk: (chunk: Chunk) => void): Promise<AudioWorkletNode> {
  await assetPathIsSet();
  const worklet = assetUrl("capture.worklet.js", () => new URL("./capture.worklet.js?no-inline", import.meta.url));
  await context.audioWorklet.addModule(worklet);
  const capture = new AudioWorkletNode(context, "capture", { channelCount: 2, channelCountMode: "clamped-max" });
  capture.port.onmessage = ({ data }) => onChunk(data);
  // The output is silent. Some browsers run only the nodes that lead to the speakers.
  capture.connect(context.destination);
  return capture;
}
