import { joinTracks } from "../../../animation/join";
import type { Sentence } from "../../../animation/sentence";
import type { ServerInfo } from "../../../api/requests";
import { fetchSentences, prepareVoice, type SpeechRequest, type SpokenSentence } from "../../../api/speech";
import { Player } from "../../../audio/player";
import { wavFile } from "../../../audio/wav";
import { byId } from "../../../ui/dom";
import type { Notice } from "../../../ui/notice";
import { Composer } from "../controls/composer";
import type { Settings } from "../controls/settings";
import type { CharacterView } from "../display/character-view";
import type { Deck } from "../display/deck";
import type { Result, Source } from "./source";

// A short sentence can end before a long one has been synthesized, so several are requested in advance.
const SENTENCES_AHEAD = 3;
const NAME_WORDS = 5;

interface Cue {
  start: number;
  text: string;
}

/** Has the server speak a typed text, and plays each sentence as it comes. */
export class TextSource implements Source {
  /** The latest text, once all its sentences have been made. */
  result: Result | undefined;
  private readonly player = new Player();
  private readonly composer: Composer;
  private speech = new AbortController();
  private sentence: Sentence | undefined;
  private cues: Cue[] = [];

  constructor(
    limits: ServerInfo["limits"],
    private readonly settings: Settings,
    private readonly deck: Deck,
    private readonly notice: Notice,
    private readonly figure: CharacterView,
  ) {
    this.composer = new Composer(limits.text_characters);
    this.composer.onSpeak = (order) => this.speak(order);
    this.composer.onStop = () => this.stop();
    // A notice may be about the earlier voice or language, so a new choice clears it.
    for (const id of ["text-voice", "text-language"]) byId(id).addEventListener("change", () => notice.clear());
  }

  open(): void {
    this.deck.show("text", "");
    this.composer.focus();
  }

  pause(): void {
    this.stop();
  }

  stop(): void {
    this.figure.play(null);
    this.finish();
  }

  /** Unlike `stop`, this lets a motion play on after the last word. */
  private finish(): void {
    this.speech.abort();
    this.sentence = undefined;
    this.player.load(undefined);
    this.composer.show("idle");
  }

  update(): ReturnType<Source["update"]> {
    const { sentence } = this;
    if (!sentence) return {};
    const { position } = this.player;
    this.playCues(position);
    return {
      moment: { take: this.speech, pose: sentence.poseAt(position) },
      view: { sounds: sentence, frame: position * sentence.fps, playhead: 0.5 },
      isAudible: true,
    };
  }

  private async speak(order: SpeechRequest): Promise<void> {
    this.stop();
    this.notice.clear();
    this.result = undefined;
    this.speech = new AbortController();
    const { signal } = this.speech;
    this.player.wake();
    try {
      const voice = await this.readyVoice(order, signal);
      const { gestures, articulation } = this.settings;
      const sentences = fetchSentences({ ...order, voice, articulation }, gestures, signal);
      const made: SpokenSentence[] = [];
      let hasFailed = false;
      const keep = ({ value }: IteratorResult<SpokenSentence, undefined>) => {
        if (value) made.push(value);
        else if (made.length > 0 && !hasFailed && !signal.aborted) this.result ??= resultOf(made);
      };
      const ask = () => {
        const answer = sentences.next();
        // A failure is reported in its turn, once the sentences before it have been said.
        answer.then(keep, () => {
          hasFailed = true;
        });
        return answer;
      };
      const asked = Array.from({ length: SENTENCES_AHEAD }, ask);
      for (let next = await asked.shift(); next?.value; next = await asked.shift()) {
        const cues = next.value.json.marks?.filter(({ kind }) => kind === "motion") ?? [];
        const problems = [...next.value.warnings.map((text) => `In ${text}`), ...(await this.unknownMotions(cues))];
        signal.throwIfAborted();
        if (problems.length > 0) this.notice.show(`${problems.join(". ")}.`);
        asked.push(ask());
        this.cues = cues;
        await this.play(next.value);
        if (!signal.aborted) this.playCues(Infinity);
      }
    } catch (error) {
      if (!signal.aborted) this.notice.show(error);
    }
    if (!signal.aborted) this.finish();
  }

  /** The voice that was asked for, or the next best that can be had. */
  private async readyVoice({ lang, voice }: SpeechRequest, signal: AbortSignal): Promise<string> {
    this.composer.show("waiting", "Preparing the voice…");
    while (voice !== "embedded") {
      const status = await prepareVoice(lang, voice, signal);
      signal.throwIfAborted();
      if (status.state === "downloading") {
        this.composer.show("waiting", "Downloading the voice, once…", status.bytes / (status.total || Infinity));
        continue;
      }
      this.composer.show("waiting", "Preparing the voice…");
      if (status.state === "ready") break;
      voice = voice === "kokoro" ? "neural" : "embedded";
      this.notice.show(`Speaking with the ${voice} voice: ${status.error}.`);
    }
    return voice;
  }

  /** Says which of the cued motions cannot be played. */
  private async unknownMotions(cues: Cue[]): Promise<string[]> {
    if (cues.length === 0) return [];
    const names = await this.figure.prepareMotions();
    const unknown = new Set(cues.map(({ text }) => text).filter((name) => !names.includes(name)));
    return [...unknown].map((name) => `“${name}” is not a motion, so it is left out. Use one of ${names.join(", ")}`);
  }

  private playCues(position: number): void {
    while (this.cues[0] && this.cues[0].start <= position) this.figure.play(this.cues.shift()?.text ?? null);
  }

  /** Settles when the sentence has been heard, or is stopped. */
  private play({ track, audio }: SpokenSentence): Promise<void> {
    const { player } = this;
    player.load(audio);
    this.sentence = track;
    this.composer.show("speaking");
    return new Promise((resolve) => {
      player.onChange = () => player.isPlaying || resolve();
      player.play();
    });
  }
}

function resultOf(sentences: SpokenSentence[]): Result {
  const text = sentences.flatMap(({ json }) => json.words.map(({ word }) => word)).join(" ");
  const words = text.match(/[\p{L}\p{N}]+/gu) ?? ["Speech"];
  const name = `${words.slice(0, NAME_WORDS).join(" ").slice(0, 60)}.wav`;
  const pcm = ({ audio }: SpokenSentence) => Int16Array.from(audio.getChannelData(0), (sample) => sample * 2 ** 15);
  return {
    name,
    hasWords: true,
    track: async () => new Blob([JSON.stringify(joinTracks(sentences.map(({ json }) => json)))]),
    audio: () => wavFile(sentences.map(pcm), sentences[0]?.audio.sampleRate ?? 0, name),
  };
}
