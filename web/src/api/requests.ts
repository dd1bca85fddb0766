import type { Motions } from "../animation/motion";
import type { Strengths } from "../animation/performance";
import { Track, type Word } from "../animation/track";
import { serverUrl } from "./server";

export interface ServerInfo {
  curves: string[];
  delay: { default: number; max: number };
  gestures: { default: Strengths; max: number };
  limits: { upload_bytes: number; recording_seconds: number; text_characters: number };
}

export interface Recording {
  /** The track's file. */
  json: Blob;
  /** A WAV file of just what the engine heard, so that any format plays, and in step with the track. */
  audio: Blob;
  warning: string | undefined;
}

/** A file that says what is said in a recording, and its language. */
export interface Script {
  file: File;
  lang: string;
  /** Whether to align it even if it seems to be for another recording. */
  isVerbatim?: boolean;
}

export interface Caption {
  start: number;
  end: number;
  lines: string[];
  /** The speaker's, as CSS names it. The first speaker has none. */
  colour?: string;
}

// Long enough to read that a request failed, even if the server is back at once.
const RECOVERY_MILLISECONDS = 3_000;

/** `status` is 0 where the server did not answer. `details` has the other fields of its answer. */
export class RequestError extends Error {
  constructor(
    message: string,
    readonly status: number,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }

  /** Calls `onGone` once a lost server answers again. */
  watch(onGone: () => void, signal: AbortSignal): void {
    if (this.status !== 0 && this.status !== 401) return;
    const check = () =>
      fetchInfo().then(
        () => signal.aborted || onGone(),
        () => {},
      );
    const timer = setInterval(check, RECOVERY_MILLISECONDS);
    signal.addEventListener("abort", () => clearInterval(timer));
  }
}

export async function fetchInfo(): Promise<ServerInfo> {
  return (await request("api/info", {}, { signal: AbortSignal.timeout(10_000) })).json();
}

export async function fetchMotions(): Promise<Motions> {
  return (await request("api/motions", {})).json();
}

export async function fetchIdle(gestures: Strengths): Promise<Track> {
  return new Track(await (await request("api/idle", gestures)).json());
}

export async function fetchFile(path: string, name: string, signal: AbortSignal): Promise<File> {
  return new File([await (await request(path, {}, { signal })).blob()], name);
}

export async function fetchTrack(file: File, options: Query, signal: AbortSignal, script?: Script): Promise<Blob> {
  return (await upload(file, options, signal, script)).blob();
}

export async function fetchRecording(
  file: File,
  options: Query,
  signal: AbortSignal,
  script?: Script,
): Promise<Recording> {
  const response = await upload(file, { ...options, audio: 1 }, signal, script);
  const form = await response.formData();
  return {
    json: form.get("track") as Blob,
    audio: form.get("audio") as Blob,
    warning: warningOf(response),
  };
}

export function warningOf(response: Response): string | undefined {
  return decodeURIComponent(response.headers.get("Avatar-Warning") ?? "") || undefined;
}

export async function fetchWords(path: string, signal: AbortSignal): Promise<Word[]> {
  return (await request(path, {}, { signal })).json();
}

export async function fetchCaptions({ duration, words }: Track, signal: AbortSignal): Promise<Caption[]> {
  const body = JSON.stringify({ duration, words });
  return (await (await request("api/captions", {}, { method: "POST", body, signal })).json()).captions;
}

type Query = Readonly<Record<string, string | number>>;

function upload(file: File, query: Query, signal: AbortSignal, script?: Script): Promise<Response> {
  if (!script) return request("api/track", { ...query, name: file.name }, { method: "POST", body: file, signal });
  const body = new FormData();
  body.set("lang", script.lang);
  body.set("script", script.file);
  body.set("audio", file);
  return request(
    "api/align",
    { ...query, verbatim: Number(script.isVerbatim ?? false) },
    { method: "POST", body, signal },
  );
}

export async function request(path: string, query: Query, init: RequestInit = {}): Promise<Response> {
  const url = serverUrl(path);
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, String(value));
  const response = await fetch(url, init).catch(() => {
    throw new RequestError("The server did not answer. Try again when it is back.", 0);
  });
  if (response.ok) return response;
  // A proxy in front of the server may answer with a page, or with JSON of its own.
  const { error, ...details } = (await response.json().catch(() => null)) ?? {};
  const message = typeof error === "string" ? error : `The server answered ${response.status}.`;
  throw new RequestError(message, response.status, details);
}
