import { captureNode } from "./capture";
import type { Chunk } from "./capture.worklet";
import { DeviceError } from "./device-error";
import { declareCapture } from "./session";

export const REOPEN_MILLISECONDS = 250;
const UNAVAILABLE =
  "Browsers give the microphone only to https or localhost. Open this page on the server’s machine, or have it served over https.";
const ADVICE: Record<string, string> = {
  NotAllowedError: "The microphone is blocked. Allow it from the icon in the address bar, then try again.",
  NotFoundError: "No microphone was found. Plug one in.",
  NotReadableError: "The microphone could not be opened. Close other programs that use it, then try again.",
};
// Sound that has waited longer than this for a stalled page is left out, until it is fresh again.
const AGE_SECONDS = { stale: 0.5, fresh: 0.1 };

/** Which of a device's first two channels is heard. */
export type Channel = "both" | "left" | "right";

export class Microphone {
  onChunk: (chunk: Chunk) => void = () => {};
  /** Called when the device is unplugged or its permission is withdrawn. */
  onLost: () => void = () => {};
  private isCatchingUp = false;

  private constructor(
    private readonly context: AudioContext,
    private readonly track: MediaStreamTrack,
    private readonly endCapture: () => void,
  ) {
    track.onended = () => this.onLost();
    // The system may suspend a context, as when its speakers are unplugged.
    context.onstatechange = () => context.state === "suspended" && track.readyState === "live" && context.resume();
  }

  /** Opens the given device, or the default one if that is gone. An error's message is written for the user. */
  static async open(deviceId: string | undefined, channel: Channel = "both"): Promise<Microphone> {
    if (!navigator.mediaDevices) throw new Error(UNAVAILABLE);
    const endCapture = declareCapture();
    const stream = await requestStream(deviceId, channel).catch((error) => {
      endCapture();
      throw error;
    });
    const context = new AudioContext({ latencyHint: "interactive" });
    const microphone = new Microphone(context, stream.getAudioTracks()[0] as MediaStreamTrack, endCapture);
    try {
      const capture = await captureNode(context, (chunk) => microphone.onChunk(chunk));
      const source = context.createMediaStreamSource(stream);
      if (channel === "both") source.connect(capture);
      else source.connect(context.createChannelSplitter(2)).connect(capture, Number(channel === "right"));
      context.resume();
      return microphone;
    } catch (cause) {
      microphone.close();
      throw new Error("Audio capture could not start. Check that the server is running, then try again.", { cause });
    }
  }

  static async devices(): Promise<MediaDeviceInfo[]> {
    return (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audioinput");
  }

  get sampleRate(): number {
    return this.context.sampleRate;
  }

  get deviceId(): string | undefined {
    return this.track.getSettings().deviceId;
  }

  /** Identifies the hardware, whether it was opened by its id or as the default device. */
  get device(): string {
    return `${this.track.getSettings().groupId} ${this.label.replace(/^\S+ - /, "")}`;
  }

  get label(): string {
    return this.track.label;
  }

  /** Whether a live face should skip this chunk. Call it for every chunk, since it keeps state. */
  isStale({ time }: Chunk): boolean {
    this.isCatchingUp = this.context.currentTime - time > AGE_SECONDS[this.isCatchingUp ? "fresh" : "stale"];
    return this.isCatchingUp;
  }

  close(): void {
    this.onChunk = this.onLost = () => {};
    this.track.stop();
    this.context.close();
    this.endCapture();
  }
}

/** Whether trying again may help, after `Microphone.open` has failed. Asking again for permission would only nag. */
export function mayComeBack(error: unknown): boolean {
  const cause = (error as Error).cause as Error | undefined;
  return navigator.mediaDevices !== undefined && cause?.name !== "NotAllowedError";
}

async function requestStream(deviceId: string | undefined, channel: Channel): Promise<MediaStream> {
  // A call's voice processing adds delay, and flattens the loudness that drives the gestures.
  const raw = { echoCancellation: false, noiseSuppression: false, autoGainControl: false, latency: 0 };
  if (channel !== "both") Object.assign(raw, { channelCount: { ideal: 2 } });
  try {
    return await navigator.mediaDevices.getUserMedia({
      audio: deviceId ? { ...raw, deviceId: { exact: deviceId } } : raw,
    });
  } catch (cause) {
    const { name } = cause as DOMException;
    if (deviceId && name !== "NotAllowedError") return requestStream(undefined, channel);
    throw new DeviceError(
      ADVICE[name] ?? "The microphone could not be opened. Try again.",
      "microphone",
      cause as Error,
    );
  }
}
