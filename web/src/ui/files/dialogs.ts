import { make } from "../dom";

// The blob's URL is kept this long, because a browser does not report when it has begun to read a download.
const DOWNLOAD_MILLISECONDS = 600_000;

/** Makes `button` open the file dialog of `input`. */
export function acceptChoice(button: HTMLElement, input: HTMLInputElement, onFiles: (files: File[]) => void): void {
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Otherwise choosing the same file again would do nothing.
    input.value = "";
    if (files.length > 0) onFiles(files);
  });
}

/** Puts a file in the browser's downloads. */
export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(make("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}
