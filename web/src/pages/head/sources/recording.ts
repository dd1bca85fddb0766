import type { Strengths } from "../../../animation/performance";
import { Track, type Word } from "../../../animation/track";
import { exportTrack } from "../../../api/exports";
import {
  fetchFile,
  fetchRecording,
  fetchTrack,
  fetchWords,
  RequestError,
  type Script,
  type ServerInfo,
} from "../../../api/requests";
import { Player } from "../../../audio/player";
import { Notice } from "../../../ui/notice";
import type { Settings } from "../controls/settings";
import { Transport } from "../controls/transport";
import type { Deck } from "../display/deck";
import type { Result, Source } from "./source";

const SAMPLE = { path: "assets/samples/welcome.mp3", words: "assets/samples/welcome.words.json", name: "Sample voice" };
const SILENCE_RATE = 8_000;
// Decoders differ a little on where a compressed recording ends.
const SAME_LENGTH_SECONDS = 0.25;

interface Voice {
  name: string;
  file: (signal: AbortSignal) => Promise<File>;
  words?: (signal: AbortSignal) => Promise<Word[]>;
}

/** A recording, a recording with its script or its saved track, or a saved track alone. */
interface Input {
  voice: Voice | undefined;
  script?: Script | undefined;
  saved?: File | undefined;
}

interface Loaded extends Input {
  name: string;
  json: Blob;
  track: Track;
  /** Words that the track's file does not have. */
  words?: Word[] | undefined;
}

/** Has the server animate a file, and plays the result. It also plays a saved track. */
export class RecordingSource implements Source {
  private readonly player = new Player();
  readonly transport = new Transport(this.player);
  private readonly refreshNotice = new Notice();
  private loaded: Loaded | undefined;
  private opening: Input | undefined;
  private request = new AbortController();
  private isBusy = false;

  constructor(
    private readonly limits: ServerInfo["limits"],
    private readonly settings: Settings,
    private readonly deck: Deck,
    private readonly notice: Notice,
  ) {}

  /** Whether there is a recording for a script to go with. It may still be on its way. */
  get hasVoice(): boolean {
    return this.voice !== undefined;
  }

  get result(): Result | undefined {
    if (!this.loaded) return undefined;
    const { name, json, track, words } = this.loaded;
    const withWords = async () => new Blob([JSON.stringify({ ...JSON.parse(await json.text()), words })]);
    return { name, hasWords: track.words.length > 0, track: words ? withWords : async () => json };
  }

  /** The sample's word times are shipped, so it has captions without the speech extra. Its face is still computed. */
  openSample(): Promise<void> {
    const file = (signal: AbortSignal) => fetchFile(SAMPLE.path, SAMPLE.name, signal);
    return this.open({ voice: { name: SAMPLE.name, file, words: (signal) => fetchWords(SAMPLE.words, signal) } });
  }

  /** Without a `file`, a script or a track goes with the latest recording. The sound waits for `ready`. */
  openFiles(file: File | undefined, script?: Script, saved?: File, ready?: Promise<void>): Promise<void> {
    const voice = file ? { name: file.name, file: () => this.checked(file) } : this.voice;
    return this.open({ voice, script, saved }, { isPaired: file !== undefined, ready });
  }

  /** Swaps in a track with the current gestures, while the sound plays on. A saved track stays as it is. */
  async refreshTrack(): Promise<void> {
    const { loaded } = this;
    // One request at a time, so that a held arrow key does not fill the server's queue.
    if (!loaded?.voice || loaded.saved || this.isBusy) return;
    const { gestures, trackOptions } = this.settings;
    const signal = this.beginRequest();
    try {
      const json = await fetchTrack(await loaded.voice.file(signal), trackOptions, signal, loaded.script);
      const track = await trackOf(json);
      track.words = loaded.track.words;
      Object.assign(loaded, { json, track });
    } catch (error) {
      if (!signal.aborted) this.refreshNotice.show(error);
    }
    if (!signal.aborted) this.endRequest(gestures);
  }

  pause(): void {
    this.player.pause();
  }

  stop(): void {
    this.request.abort();
    this.refreshNotice.clear();
    this.isBusy = false;
    this.loaded = this.opening = undefined;
    this.player.load(undefined);
  }

  update(): ReturnType<Source["update"]> {
    if (!this.loaded) return {};
    const { track } = this.loaded;
    const { position, duration, isPlaying } = this.player;
    this.transport.update();
    // A pause midway holds the pose, so that a mouth shape can be studied from every side.
    const isOnStage = isPlaying || (position > 0 && position < duration);
    return {
      moment: isOnStage ? { take: track, pose: track.poseAt(position) } : undefined,
      view: { sounds: track, frame: position * track.fps, playhead: 0.5 },
      isAudible: isPlaying,
    };
  }

  private get voice(): Voice | undefined {
    return (this.opening ?? this.loaded)?.voice;
  }

  private async open(input: Input, { isPaired = false, ready = Promise.resolve() } = {}): Promise<void> {
    const signal = this.beginRequest();
    const { gestures } = this.settings;
    const { voice, script, saved } = input;
    this.opening = input;
    this.player.pause();
    this.player.wake();
    this.deck.show("waiting", saved ? `Opening ${saved.name}…` : `Animating ${voice?.name}…`);
    try {
      const { loaded, buffer, warning } = await (saved
        ? this.loadSaved(saved, voice, isPaired, signal)
        : this.animate(voice as Voice, script, signal));
      await ready;
      signal.throwIfAborted();
      this.loaded = loaded;
      this.player.load(buffer);
      this.transport.setTitle(loaded.name);
      this.player.play();
      if (warning) this.notice.show(warning);
      this.deck.show("recording", `${loaded.name} is ready.`);
    } catch (error) {
      if (signal.aborted) return;
      // After a bad script or track, its recording is opened alone. After a bad recording, the earlier one stays.
      const isVoiceLost = voice && (script || saved) && voice !== this.loaded?.voice;
      const plain = isVoiceLost ? this.open({ voice }, { ready }) : undefined;
      const canInsist = script && error instanceof RequestError && error.message.includes("verbatim=1");
      const insist = () =>
        this.notice.attempt(() => this.open({ voice, script: script && { ...script, isVerbatim: true } }));
      this.notice.show(error, canInsist ? { label: "Use it anyway", act: insist } : undefined);
      if (plain) return plain;
      this.deck.show(this.loaded ? "recording" : "empty", "");
    }
    this.opening = undefined;
    this.endRequest(gestures);
  }

  private async animate(voice: Voice, script: Script | undefined, signal: AbortSignal) {
    const { trackOptions } = this.settings;
    const file = await voice.file(signal);
    const words = script ? undefined : await voice.words?.(signal);
    const { json, audio, warning } = await fetchRecording(file, trackOptions, signal, script);
    const track = await trackOf(json);
    if (words) track.words = words;
    if (track.duration === 0) throw new Error(`${voice.name}: the recording is empty. Choose another file.`);
    const loaded: Loaded = { name: voice.name, voice, script, json, track, words };
    return { loaded, buffer: await this.player.decode(audio), warning };
  }

  /** A recording that was open already is played with the track only if the two are equally long. */
  private async loadSaved(saved: File, voice: Voice | undefined, isPaired: boolean, signal: AbortSignal) {
    const { file: json } = await exportTrack(saved, "json", { name: saved.name }, signal);
    const track = await trackOf(json);
    if (track.duration === 0) throw new Error(`${saved.name}: the track is empty. Choose another file.`);
    const sound = voice && (await this.animate(voice, undefined, signal));
    const fits = sound && Math.abs(sound.buffer.duration - track.duration) < SAME_LENGTH_SECONDS;
    if (sound && (fits || isPaired)) {
      const loaded: Loaded = { name: saved.name, voice, saved, json, track };
      const misfit = `${saved.name}: is not as long as ${voice.name}, so it may be the track of another recording.`;
      return { loaded, buffer: sound.buffer, warning: fits ? sound.warning : misfit };
    }
    const loaded: Loaded = { name: saved.name, voice: undefined, saved, json, track };
    const buffer = new AudioBuffer({ length: Math.ceil(track.duration * SILENCE_RATE), sampleRate: SILENCE_RATE });
    return { loaded, buffer, warning: `${saved.name}: a track has no sound. To hear it, open it with its recording.` };
  }

  private async checked(file: File): Promise<File> {
    if (file.size > this.limits.upload_bytes) {
      throw new Error(`${file.name}: over the limit of ${this.limits.upload_bytes / 1e6} MB. Choose a shorter part.`);
    }
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${file.name}: cannot be read. Choose a file, not a folder.`)));
    return file;
  }

  private beginRequest(): AbortSignal {
    this.request.abort();
    this.request = new AbortController();
    this.refreshNotice.clear();
    this.isBusy = true;
    return this.request.signal;
  }

  private endRequest(gestures: Strengths): void {
    this.isBusy = false;
    if (gestures !== this.settings.gestures) this.refreshTrack();
  }
}

async function trackOf(json: Blob): Promise<Track> {
  return new Track(JSON.parse(await json.text()));
}
