import { byId, setText } from "../../../ui/dom";
import { isRecording, isScript } from "../../../ui/files/kinds";

export interface Chosen {
  audio: File | undefined;
  script: File | undefined;
  track: File | undefined;
}

/** Sorts what was chosen or dropped into a recording, its script and its saved track. Any of them may be missing. */
export function sortFiles(files: File[]): Chosen {
  const kinds = files.map(kindOf);
  const all = (kind: keyof Chosen | "unknown") => files.filter((_, at) => kinds[at] === kind);
  const [recordings, scripts, tracks] = [all("audio"), all("script"), all("track")];
  // A file with an unknown suffix is sent anyway, since the server reads more formats than the page knows.
  for (const file of all("unknown")) (recordings.length === 0 ? recordings : scripts).push(file);
  if ([recordings, scripts, tracks].some(({ length }) => length > 1)) {
    throw new Error("Choose one recording, and its script or its track if you have one.");
  }
  return { audio: recordings[0], script: scripts[0], track: tracks[0] };
}

function kindOf(file: File): keyof Chosen | "unknown" {
  if (isRecording(file)) return "audio";
  if (isScript(file) || file.type.startsWith("text/")) return "script";
  return /\.json$/i.test(file.name) ? "track" : "unknown";
}

/** Returns "" if the user cancels. */
export function askLanguage(name: string): Promise<string> {
  const dialog = byId<HTMLDialogElement>("script-language");
  // If the dialog is still open for earlier files, that question is cancelled.
  dialog.dispatchEvent(new Event("replaced"));
  setText(byId("script-name"), name);
  dialog.returnValue = "";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("replaced", () => resolve(""), { once: true });
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
  });
}
