import { Track, type TrackJson } from "../animation/track";
import { type Postures, type TractJson, TractTrack } from "../animation/tract-track";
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

/** Two sounds, and pairs of words that differ only in them. The second is null where a word simply lacks the first. */
export interface Drill {
  sounds: [string, string | null];
  pairs: [string, string][];
  /** The phrase that each word is said in, with {} in its place. */
  carrier: string;
}

/** A file of the teacher's that cannot be used. `detail` is English. */
export interface Fault {
  file: string;
  cause: string;
  detail: string;
}

export type Verdict = "right" | "unsure" | "wrong";
export type Model = "voice" | "whisper" | "encoder";

export interface Lesson {
  sentences: LessonSentence[];
  tips: Tips;
  translated_tips: Record<string, Tips>;
  drills: Drill[];
  postures: Postures;
  faults: Fault[];
  voice_megabytes: number;
  has_encoder: boolean;
  has_whisper: boolean;
  max_seconds: number;
}

/** One version of a sentence: its sound, and the face that goes with it. */
export interface Take {
  audio: AudioBuffer;
  track: Track;
  tract: TractTrack;
  phones: TrackJson["phones"];
}

export interface Example extends Take {
  voice: "teacher" | "neural" | "embedded";
  faults: Fault[];
}

export interface ScoredPhone extends Span {
  phone: string;
  score: number;
  verdict: Verdict;
  heard: string | null;
  z: { acoustic: number; duration: number };
}

export interface ScoredWord extends Span {
  word: string;
  score: number;
  verdict: Verdict;
  phones: ScoredPhone[];
  /** Each came before the phone whose number is `before`, or after the last. */
  added: { phone: string; before: number }[];
  /** The numbers of two of the syllables. `heard` is null where that is unsure. */
  stress: { syllables: string[]; expected: number; heard: number | null } | null;
}

export type Delivery = "fluency" | "prosody" | "completeness";

/** Why a mark is what it is. `text` is English. */
export interface Reason {
  code: string;
  values: Record<string, unknown>;
  text: string;
}

export interface Report extends Record<Delivery, number> {
  text: string;
  score: number;
  words: ScoredWord[];
  reasons: Partial<Record<Delivery, Reason>>;
}

export interface Attempt extends Take {
  /** The correct mouth, on the learner's clock. */
  expected: Track;
  expectedTract: TractTrack;
  report: Report;
  plain: Report;
  verdict: Verdict;
  recognizer: "fast" | "accurate";
  faults: Fault[];
  whyUnsaved: string | null;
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
  attempts: { time: string; text: string; score: number; verdict: Verdict }[];
  proposals: Proposal[];
  learners: string[];
  /** As the learner first spelt it. */
  name: string;
  has_history: boolean;
  has_passphrase: boolean;
}

/** What is being learnt. `accent` is empty for a language that has no choice of one. */
export type Course = { lang: string; accent: string };
/** `session` opens a locked history. */
export type Who = { learner: string; session: string | undefined };

export async function fetchLesson(course: Course): Promise<Lesson> {
  return (await request("api/trainer/lesson", course)).json();
}

export async function fetchExample(text: string, course: Course, signal: AbortSignal): Promise<Example> {
  const answer = await (await request("api/trainer/example", { text, ...course }, { method: "POST", signal })).json();
  return { ...takeOf(answer), voice: answer.voice, faults: answer.faults };
}

/** Without `text`, the server transcribes the recording. */
export async function sendAttempt(
  file: File,
  text: string | undefined,
  course: Course,
  who: Who,
): Promise<Attempt | Advice> {
  const query = { ...course, name: file.name, ...(text === undefined ? {} : { text }) };
  const { result, saved, warning } = await (
    await asLearner(who, "attempts", query, { method: "POST", body: file })
  ).json();
  if (result.problem) return result;
  const { report, plain, verdict, recognizer, faults } = result;
  const correct = { expected: new Track(result.expected), expectedTract: new TractTrack(result.expected_tract) };
  return {
    ...takeOf(result),
    ...correct,
    report,
    plain,
    verdict,
    recognizer,
    faults,
    whyUnsaved: saved ? null : warning,
  };
}

/** Starts a model's download, and tells how far it has come. */
export async function prepareModel(model: Model, course: Course, retry: boolean): Promise<VoiceStatus> {
  return (await request(`api/trainer/${model}`, { ...course, retry: Number(retry) }, { method: "POST" })).json();
}

export async function fetchProgress(who: Who, course: Course, isPlain: boolean): Promise<Progress> {
  return (await asLearner(who, "progress", { ...course, plain: Number(isPlain) })).json();
}

export async function fetchHistory(who: Who, kind: string): Promise<Blob> {
  return (await asLearner(who, `history.${kind}`, {})).blob();
}

export async function deleteHistory(who: Who): Promise<void> {
  await asLearner(who, "history", {}, { method: "DELETE" });
}

/** Returns a session. */
export async function unlock(learner: string, passphrase: string): Promise<string> {
  const body = JSON.stringify({ learner, passphrase });
  return (await (await request("api/trainer/session", {}, { method: "POST", body })).json()).session;
}

/** Returns a session, unless `passphrase` is null, which removes the lock. */
export async function setPassphrase(
  learner: string,
  passphrase: string | null,
  current?: string,
): Promise<string | undefined> {
  const body = JSON.stringify({ learner, passphrase, current });
  return (await (await request("api/trainer/passphrase", {}, { method: "PUT", body })).json()).session ?? undefined;
}

export async function endSession(who: Who): Promise<void> {
  await asLearner(who, "session", {}, { method: "DELETE" });
}

function asLearner(
  { learner, session }: Who,
  route: string,
  query: Record<string, string | number>,
  init: RequestInit = {},
): Promise<Response> {
  const headers: Record<string, string> = session ? { "Avatar-Session": session } : {};
  return request(`api/trainer/${route}`, { ...query, learner }, { ...init, headers });
}

interface TakeJson {
  audio: string;
  sample_rate: number;
  track: TrackJson;
  tract: TractJson;
}

function takeOf({ audio, sample_rate, track, tract }: TakeJson): Take {
  return {
    audio: decode(audio, sample_rate),
    track: new Track(track),
    tract: new TractTrack(tract),
    phones: track.phones,
  };
}
