import type { StudioLink } from "./link";
import type { Moment } from "./moment";
import { BackgroundFeed } from "./picture/background-feed";
import { Mixer } from "./picture/mixer";
import { Playout } from "./playback/playout";
import { MomentPlayer, SoundOutput } from "./playback/sound";
import type { Camera, Picture, Report, Settings, Show } from "./show";

// Times are milliseconds. The camera is read this long ago, so that there is a moment on either side.
const CAMERA_LAG = 15;
const HIDDEN_FRAME = 1000 / 30;
const SMOOTHING = 0.05;

/** What goes on air: the server's performance as picture and sound. The desk's preview is one too. */
export class Program {
  /** Undefined without WebGL. */
  readonly mixer: Mixer | undefined;
  readonly sound = new SoundOutput();
  feed: BackgroundFeed | undefined;
  isRecording = false;
  readonly afterDrawing = new Set<() => void>();
  /** Each character keeps its own actor's clock. The first one's also has the camera and the shot. */
  private readonly voices = {
    1: { playout: new Playout(), player: new MomentPlayer(this.sound) },
    2: { playout: new Playout(), player: new MomentPlayer(this.sound) },
  };
  readonly playout = this.voices[1].playout;
  private isKeyed = false;
  private feedKey = "";
  private held: { takenAt: number; camera: Camera | undefined } | undefined;
  private drawnAt = 0;
  private frameInterval = 1000 / 60;
  private soundLag: number | undefined;
  private isSoundWanted = false;

  /** `isAloud` says whether this page should be heard. `output` may overrule the show's. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly link: StudioLink,
    private readonly isAloud: (moment: Moment, show: Show) => boolean,
    private readonly output: (picture: Picture) => Picture["output"],
  ) {
    try {
      this.mixer = new Mixer(canvas);
    } catch {
      this.mixer = undefined;
    }
    link.on("state", () => {
      for (const { playout } of Object.values(this.voices)) playout.restart();
    });
    link.on("settings", (settings) => this.configure(settings));
    link.on("moment", (moment) => this.receive(moment));
    const loop = () => {
      requestAnimationFrame(loop);
      this.draw(performance.now());
    };
    requestAnimationFrame(loop);
  }

  get report(): Report {
    const { mixer, soundLag } = this;
    const problems = {
      character: !mixer || mixer.problem,
      picture: this.feed?.problem,
      sound: this.isSoundWanted && this.sound.isBlocked,
    };
    const problem = (Object.keys(problems) as (keyof typeof problems)[]).find((key) => problems[key]) ?? "";
    const delay = this.link.settings?.show.voice.delay ?? 0;
    return { problem, latency: soundLag === undefined ? null : Math.round(1000 * delay + soundLag) / 1000 };
  }

  /** Puts the key colour in place of transparency, for a recorder that cannot keep alpha. */
  setKeyed(isKeyed: boolean): void {
    this.isKeyed = isKeyed;
    if (this.link.settings) this.configure(this.link.settings);
  }

  private configure({ show }: Settings): void {
    const { picture } = show;
    const output = this.isKeyed && this.output(picture) === "transparent" ? "key" : this.output(picture);
    const source = { set: "", camera: `camera ${picture.lines} ${picture.camera}`, file: picture.file };
    const key = output === "composite" ? source[picture.source] : "";
    if (key !== this.feedKey) {
      this.feed?.close();
      this.feed = key ? new BackgroundFeed(picture) : undefined;
      this.feedKey = key;
    }
    this.mixer?.configure(show, output, this.feed);
    for (const { player } of Object.values(this.voices)) player.setOffset(show.voice.sound_offset);
  }

  private receive(moment: Moment): void {
    const now = performance.now();
    const { playout, player } = this.voices[moment.character];
    if (playout.isStale(moment, now)) return;
    const show = this.link.settings?.show;
    let due: number | undefined;
    if (show && moment.sound.length > 0) {
      const isAloud = this.isAloud(moment, show);
      this.isSoundWanted = isAloud || (this.isSoundWanted && this.sound.isBlocked);
      if (isAloud || this.isRecording) due = player.play(moment, isAloud);
      if (due || moment.character === 1)
        this.soundLag = due && (this.soundLag ?? due - now) * (1 - SMOOTHING) + SMOOTHING * (due - now);
    }
    playout.add(moment, now, due ?? now);
    // A hidden page gets no animation frames, and a recording must go on.
    if (document.hidden && this.isRecording && now - this.drawnAt >= HIDDEN_FRAME) this.draw(now);
  }

  private draw(now: number): void {
    const { playout, feed } = this;
    feed?.watch(now, playout.serverTime(now) - (this.link.settings?.picture_since ?? 0));
    // A picture reaches the screen a frame after it is drawn, and stays there for another.
    const shownAt = now + (this.isRecording ? 0.5 : 1.5) * this.frameInterval;
    const [first, second] = [playout.momentAt(shownAt), this.voices[2].playout.momentAt(shownAt)];
    const camera = this.cameraFor(now);
    if (!first || !camera || !this.mixer?.draw([first, second], camera, now / 1000)) return;
    this.frameInterval += SMOOTHING * (Math.min(now - this.drawnAt, 100) - this.frameInterval);
    this.drawnAt = now;
    for (const listener of this.afterDrawing) listener();
  }

  /** Over a video the camera moves only with its frames, or the character would slide about on the floor. */
  private cameraFor(now: number): Camera | undefined {
    const takenAt = this.feed?.takenAt;
    const isTracked = this.link.settings?.show.tracking.source !== "hand";
    if (takenAt === undefined || !isTracked || document.hidden) return this.playout.cameraAt(now - CAMERA_LAG);
    if (takenAt !== this.held?.takenAt || !this.held.camera) {
      this.held = { takenAt, camera: this.playout.cameraAt(takenAt - CAMERA_LAG) };
    }
    return this.held.camera;
  }
}
