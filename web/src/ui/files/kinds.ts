const RECORDING_NAME =
  /\.(aac|ac3|aif[cf]?|amr|au|avi|bwf|caf|flac|m2?ts|m4[abv]|mk[av]|mov|mp[234g]|mpeg|mxf|og[agv]|opus|ts|w64|wave?|webm|wm[av]|3gp)$/i;
/** The videos that a browser may be able to play. */
export const VIDEO_NAME = /\.(mp4|m4v|mov|webm|mkv|ogv)$/i;
const SCRIPT_NAME = /\.(txt|text|md|lab|srt|vtt|textgrid)$/i;
// This is more than the longest track takes.
const MAX_JSON_BYTES = 250e6;

export function isRecording({ name, type }: File): boolean {
  return RECORDING_NAME.test(name) || /^(audio|video)\//.test(type);
}

export function isScript({ name }: File): boolean {
  return SCRIPT_NAME.test(name);
}

/** The `format` that each of our JSON files states, as "visemes-track". Any other file returns "". */
export async function formatOf(file: File): Promise<string> {
  if (!/\.json$/i.test(file.name)) return "";
  const text = await file
    .slice(0, MAX_JSON_BYTES)
    .text()
    .catch(() => "");
  // Removing the zero bytes lets the same pattern match a file in UTF-16.
  return /"format"\s*:\s*"([\w-]+)"/.exec(text.replaceAll("\0", ""))?.[1] ?? "";
}

/** A file's name without its folders and its suffix. */
export function stemOf(name: string): string {
  return name.replace(/^.*\//, "").replace(/(?<=.)\.\w+$/, "");
}
