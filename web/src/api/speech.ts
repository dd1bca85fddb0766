import type { Strengths } from "../animation/performance";
import { Sentence } from "../animation/sentence";
import type { TrackJson } from "../animation/track";
import { request } from "./requests";

export interface SpeechRequest {
  text: string;
  lang: string;
  voice: string;
  emotion?: string;
  intensity?: number;
  speed?: number;
  articulation?: number;
}

export interface SpokenSentence {
  track: Sentence;
  json: TrackJson;
  audio: AudioBuffer;
  /** What the markup asks for and does not get. */
  warnings: string[];
}

export type VoiceStatus =
  { state: "ready" } | { state: "downloading"; bytes: number; total: number } | { state: "failed"; error: string };

/** Has the server fetch the language's neural voice. While it downloads, each answer takes a moment. */
export async function prepareVoice(lang: string, voice: string, signal: AbortSignal): Promise<VoiceStatus> {
  return (await request(`api/voices/${lang}`, { voice }, { method: "POST", signal })).json();
}

/** The server makes each sentence when it is asked for, so a text that is given up costs it nothing more. */
export async function* fetchSentences(
  order: SpeechRequest,
  gestures: Strengths,
  signal: AbortSignal,
): AsyncGenerator<SpokenSentence, undefined> {
  const body = JSON.stringify({ ...order, gestures });
  let response = await request("api/speech", {}, { method: "POST", body, signal });
  let track: Sentence | undefined;
  while (response.status !== 204) {
    const answer = await response.json();
    const previous = track;
    track = new Sentence(answer.track);
    track.follow(previous);
    yield { track, json: answer.track, audio: decode(answer.audio, answer.sample_rate), warnings: answer.warnings };
    response = await request(`.${answer.next}`, {}, { method: "POST", signal });
  }
}

export function decode(base64: string, sampleRate: number): AudioBuffer {
  const text = atob(base64);
  const audio = new AudioBuffer({ length: text.length / 2, sampleRate });
  const samples = audio.getChannelData(0);
  for (let index = 0; index < samples.length; index++) {
    samples[index] = ((text.charCodeAt(2 * index + 1) << 24) | (text.charCodeAt(2 * index) << 16)) / 2 ** 31;
  }
  return audio;
}
