import type { Program } from "../program";

// MP4 opens anywhere, and only WebM keeps transparency.
const MP4 = ["video/mp4;codecs=avc1,mp4a.40.2"];
const WEBM = ["video/webm;codecs=vp8,opus", "video/webm"];
const BITS_A_PIXEL = 6;
// Also the time between key frames, since an MP4 is handed over only up to one, and a player seeks to one.
const PIECE_MILLISECONDS = 1_000;
const PROBE = { tries: 100, milliseconds: 50 };

/** Records a program's picture and sound, in pieces that make a file when they are joined. */
export class Recorder {
  readonly type: string;
  onPiece: (piece: Blob) => void = () => {};
  /** Called when it stops for any reason. */
  onEnd: () => void = () => {};
  private readonly recorder: MediaRecorder;
  private readonly startedAt = performance.now();

  constructor(program: Program, lines: number, hasAlpha: boolean) {
    const { mixer, canvas, sound } = program;
    const mimeType = supported(hasAlpha ? WEBM : [...MP4, ...WEBM, "video/mp4"]);
    if (!mixer || !mimeType) throw new Error("This browser cannot record the program. Try Chrome, Edge or Firefox.");
    this.type = mimeType.replace(/;.*/, "");
    mixer.fixLines(lines);
    const picture = canvas.captureStream().getVideoTracks();
    const options = {
      mimeType,
      videoBitsPerSecond: BITS_A_PIXEL * canvas.width * canvas.height,
      videoKeyFrameIntervalDuration: PIECE_MILLISECONDS,
    };
    this.recorder = new MediaRecorder(new MediaStream([...picture, sound.track]), options);
    this.recorder.ondataavailable = ({ data }) => data.size > 0 && this.onPiece(data);
    this.recorder.onstop = () => {
      for (const track of picture) track.stop();
      mixer.fixLines(undefined);
      program.isRecording = false;
      this.onEnd();
    };
    this.recorder.start(PIECE_MILLISECONDS);
    program.isRecording = true;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  stop(): void {
    this.recorder.stop();
  }
}

/** Records a few transparent frames to find out, since no browser tells. Chromium keeps alpha, and Firefox does not. */
export async function recordsAlpha(): Promise<boolean> {
  if (!supported(WEBM)) return false;
  const canvas = Object.assign(document.createElement("canvas"), { width: 32, height: 32 });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const stream = canvas.captureStream();
  const recorder = new MediaRecorder(stream, { mimeType: "video/webm;codecs=vp8" });
  const pieces: Blob[] = [];
  recorder.ondataavailable = ({ data }) => pieces.push(data);
  recorder.start(PROBE.milliseconds);
  const { alphaOf } = await import("./remux");
  let hasAlpha: boolean | undefined;
  for (let tries = 0; hasAlpha === undefined && tries < PROBE.tries; tries++) {
    context.fillRect(tries % canvas.width, 0, 1, 1);
    await new Promise((wake) => setTimeout(wake, PROBE.milliseconds));
    hasAlpha = await alphaOf(new Blob(pieces));
  }
  for (const track of stream.getTracks()) track.stop();
  return hasAlpha ?? false;
}

function supported(types: string[]): string | undefined {
  return types.find((type) => window.MediaRecorder?.isTypeSupported(type));
}
