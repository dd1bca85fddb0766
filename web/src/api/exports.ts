import { request, warningOf } from "./requests";

export interface ExportFormat {
  name: string;
  suffix: string;
  needs_words: boolean;
}

export async function listFormats(): Promise<ExportFormat[]> {
  return (await (await request("api/exports", {})).json()).formats;
}

/** Converts a track's file to a format. Converting to "json" serves to check a file that the user has opened. */
export async function exportTrack(
  track: Blob,
  format: string,
  query: { name: string; character?: string },
  signal?: AbortSignal,
): Promise<{ file: Blob; warning: string | undefined }> {
  // The size is checked first, since a browser reports a refusal in the middle of an upload as a lost connection.
  const { max_bytes: limit } = await (await request("api/exports", {})).json();
  if (track.size > limit) throw new Error(`${query.name}: the track is over the limit of ${limit / 1e6} MB.`);
  const response = await request(`api/exports/${format}`, query, { method: "POST", body: track, signal });
  return { file: await response.blob(), warning: warningOf(response) };
}
