import { VIDEO_NAME } from "../../ui/files/kinds";
import { findDevice } from "../devices";
import type { Picture } from "../show";
import { ASPECT } from "./projection";

const RETRY_MILLISECONDS = 1_000;
// A busy page also receives few frames, so a camera counts as lost only if the page kept drawing meanwhile.
const LOST = { milliseconds: 1_000, pictures: 10 };
const MAX_DRIFT_SECONDS = 0.3;
const SEEK_PAUSE_MILLISECONDS = 5_000;
const CAMERA_ADVICE: Record<string, string> = {
  NotAllowedError: "The camera is blocked. Allow it from the icon in the address bar.",
  NotFoundError: "No camera was found. Plug one in.",
  NotReadableError: "The camera cannot be opened. Close other programs that use it.",
};
const CAMERA_FAILED = "The camera cannot be opened. Check its cable, or choose another.";

/** A camera, video or still to stand the character in. It keeps trying until it is closed, and holds its last frame. */
export class BackgroundFeed {
  element: HTMLVideoElement | HTMLImageElement | undefined;
  /** Why there is no picture, in words for the operator. */
  problem = "";
  /** When a video's newest frame was taken, on the page's clock. */
  takenAt: number | undefined;
  /** The camera frame that `takenAt` refers to. The video element may show a later one by the time it is drawn. */
  frame: VideoFrame | undefined;
  private stream: MediaStream | undefined;
  private frameAt = 0;
  private picturesSinceFrame = 0;
  private polledTime = 0;
  private soughtAt = -Infinity;
  private retryAt = Infinity;
  private isClosed = false;

  constructor(private readonly picture: Picture) {
    this.open();
  }

  get size(): [number, number] {
    const { element } = this;
    if (element instanceof HTMLVideoElement) return [element.videoWidth, element.videoHeight];
    return [element?.naturalWidth ?? 0, element?.naturalHeight ?? 0];
  }

  /** Call it for each picture. `seconds` is how long a video file has run, which is the same for every page. */
  watch(now: number, seconds: number): void {
    const { element, stream } = this;
    if (now > this.retryAt) this.open();
    if (!(element instanceof HTMLVideoElement) || document.hidden) return;
    // Firefox before version 132 tells of no frames, so there a video that has moved on counts as one.
    if (!element.requestVideoFrameCallback && element.currentTime !== this.polledTime) {
      this.polledTime = element.currentTime;
      this.noteFrame(now, now);
    }
    if (stream) {
      const hasStopped = ++this.picturesSinceFrame > LOST.pictures && now - this.frameAt > LOST.milliseconds;
      if (hasStopped) this.problem ||= "The camera sends no picture. Check its cable and power.";
      return;
    }
    if (element.paused) element.play().catch(() => {});
    const wanted = seconds % element.duration;
    const drift = Math.abs(wanted - element.currentTime);
    const isOff = Math.min(drift, element.duration - drift) > MAX_DRIFT_SECONDS;
    if (isOff && Number.isFinite(element.duration) && now - this.soughtAt > SEEK_PAUSE_MILLISECONDS) {
      element.currentTime = wanted;
      this.soughtAt = now;
    }
  }

  close(): void {
    this.isClosed = true;
    this.release();
  }

  private async open(): Promise<void> {
    const { source, file } = this.picture;
    this.retryAt = Infinity;
    const address = `api/studio/pictures/${encodeURIComponent(file)}`;
    let media: MediaStream | string = address;
    try {
      if (source === "camera") media = await this.openCamera();
      const element = await (source === "camera" || VIDEO_NAME.test(file) ? playing(media) : decoded(address));
      this.release();
      this.element = element;
      this.stream = media instanceof MediaStream ? media : undefined;
      this.problem = "";
      this.frameAt = performance.now();
      if (element instanceof HTMLVideoElement) this.follow(element);
      if (this.isClosed) this.release();
    } catch (error) {
      // A camera that opened but does not play would stay on, and each retry would open it once more.
      if (media instanceof MediaStream) for (const track of media.getTracks()) track.stop();
      const { name, message } = error as Error;
      const advice = CAMERA_ADVICE[name] ?? (name === "Error" ? message : CAMERA_FAILED);
      this.fail(source === "camera" ? advice : await whyNotShown(file, address));
    }
  }

  private async openCamera(): Promise<MediaStream> {
    if (!navigator.mediaDevices) throw new Error("Browsers give the camera only to https or localhost.");
    const { camera, lines } = this.picture;
    const id = await findDevice("videoinput", camera);
    const video = { width: lines * ASPECT, height: lines, frameRate: 60, ...(id && { deviceId: { exact: id } }) };
    const stream = await navigator.mediaDevices.getUserMedia({ video });
    for (const track of stream.getTracks()) track.onended = () => this.fail("The camera was unplugged. Plug it in.");
    return stream;
  }

  private follow(video: HTMLVideoElement): void {
    video.onerror = () => this.fail("The video stopped. It starts again when the server answers.");
    const onFrame: VideoFrameRequestCallback = (now, { captureTime = now, mediaTime }) => {
      if (video !== this.element) return;
      this.frame?.close();
      this.frame = this.stream && "VideoFrame" in window ? new VideoFrame(video) : undefined;
      const takenAt = captureTime + (this.frame ? this.frame.timestamp / 1000 - 1000 * mediaTime : 0);
      this.noteFrame(now, [takenAt, captureTime].find((time) => Math.abs(now - time) < 1_000) ?? now);
      video.requestVideoFrameCallback(onFrame);
    };
    video.requestVideoFrameCallback?.(onFrame);
  }

  private noteFrame(now: number, takenAt: number): void {
    this.takenAt = takenAt;
    this.frameAt = now;
    this.picturesSinceFrame = 0;
    if (this.retryAt === Infinity) this.problem = "";
  }

  private fail(problem: string): void {
    this.problem = problem;
    this.retryAt = performance.now() + RETRY_MILLISECONDS;
  }

  private release(): void {
    for (const track of this.stream?.getTracks() ?? []) track.stop();
    if (this.element instanceof HTMLVideoElement) {
      this.element.removeAttribute("src");
      this.element.srcObject = null;
    }
    this.frame?.close();
    this.element = this.stream = this.frame = undefined;
  }
}

async function playing(media: MediaStream | string): Promise<HTMLVideoElement> {
  const video = Object.assign(document.createElement("video"), { muted: true, loop: true, playsInline: true });
  if (typeof media === "string") video.src = media;
  else video.srcObject = media;
  await video.play();
  if (video.videoWidth === 0) throw new Error("It has no picture.");
  return video;
}

async function decoded(address: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  return image;
}

/** A media element fails in the same way for a missing file, a lost server and a format that it lacks. */
async function whyNotShown(file: string, address: string): Promise<string> {
  const response = await fetch(address, { method: "HEAD" }).catch(() => undefined);
  if (!response) return `“${file}” cannot be loaded, because the server does not answer.`;
  if (response.status === 404) return `“${file}” is not on the server. Add it, or choose another background.`;
  return `“${file}” cannot be shown. Use an MP4 (H.264) or WebM video, or a JPEG or PNG picture.`;
}
