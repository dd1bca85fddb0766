import { Track, type TrackJson } from "../animation/track";
import { request } from "./requests";
import { decode, type VoiceStatus } from "./speech";

export interface Span {
  start: number;
  end: number;
}

export interface LessonSentence {
  text: string;
  sounds: string[];
  pair: string[];
  teacher: boolean;
  recorded: boolean;
}

export type Tips = Record<string, { example: string; how: string }>;

export interface Lesson {
  sentences: LessonSentence[];
  tips: Tips;
  problems: string[];
  has_voice: boolean;
  has_whisper: boolean;
  max_seconds: number;
}

/** One version of a sentence: its sound, and the face that goes with it. */
export interface Take {
  audio: AudioBuffer;
  track: Track;
  phones: TrackJson["phones"];
}

export interface Example extends Take {
  voice: "teacher" | "neural" | "embedded";
  warning: string | null;
}

export interface ScoredPhone extends Span {
  phone: string;
  score: number;
  heard: string | null;
  z: { acoustic: number; duration: number };
}

export interface ScoredWord extends Span {
  word: string;
  score: number;
  phones: ScoredPhone[];
}

export interface Report {
  text: string;
  score: number;
  words: ScoredWord[];
}

export interface Attempt extends Take {
  /** The correct mouth, on the learner's clock. */
  expected: Track;
  report: Report;
  plain: Report;
  warning: string | null;
}

export interface Advice {
  problem: string;
  advice: string;
}

export interface Proposal {
  phone: string;
  score: number;
  tries: number;
  heard: string | null;
  words: string[];
  sentences: string[];
}

export interface Progress {
  attempts: { time: string; text: string; score: number }[];
  proposals: Proposal[];
  learners: string[];
}

export type Who = { learner: string; lang: string };

export async function fetchLesson(lang: string): Promise<Lesson> {
  return (await request("api/trainer/lesson", { lang })).json();
}

export async function fetchExample(text: string, lang: string, signal: AbortSignal): Promise<Example> {
  const answer = await (await request("api/trainer/example", { text, lang }, { method: "POST", signal })).json();
  return { ...takeOf(answer), voice: answer.voice, warning: answer.warning };
}

/** Without `text`, the server transcribes the recording. */
export async function sendAttempt(file: File, text: string | undefined, who: Who): Promise<Attempt | Advice> {
  const query = { ...who, name: file.name, ...(text === undefined ? {} : { text }) };
  const { result, warning } = await (
    await request("api/trainer/attempts", query, { method: "POST", body: file })
  ).json();
  if (result.problem) return result;
  const { expected, report, plain } = result;
  return { ...takeOf(result), expected: new Track(expected), report, plain, warning };
}

export async function prepareWhisper(retry: boolean): Promise<VoiceStatus> {
  return (await request("api/trainer/whisper", retry ? { retry: 1 } : {}, { method: "POST" })).json();
}

export async function fetchProgress(who: Who, isPlain: boolean): Promise<Progress> {
  return (await request("api/trainer/progress", { ...who, plain: Number(isPlain) })).json();
}

export async function fetchHistory(learner: string, kind: string): Promise<Blob> {
  return (await request(`api/trainer/history.${kind}`, { learner })).blob();
}

export async function deleteHistory(learner: string): Promise<void> {
  await request("api/trainer/history", { learner }, { method: "DELETE" });
}

function takeOf({ audio, sample_rate, track }: { audio: string; sample_rate: number; track: TrackJson }): Take {
  return { audio: decode(audio, sample_rate), track: new Track(track), phones: track.phones };
}
