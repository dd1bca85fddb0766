import { droppedFiles } from "./dropped-files";

/** Takes files or folders dropped anywhere on the page, and shows `hint` while they hover over it. */
export function acceptDrops(hint: HTMLElement, onFiles: (files: File[]) => void): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  // Entering a child comes before leaving its parent, so only a count tells when the window is left.
  let depth = 0;
  const setDepth = (value: number) => {
    depth = Math.max(0, value);
    hint.hidden = depth === 0;
  };
  addEventListener("dragenter", (event) => hasFiles(event) && setDepth(depth + 1));
  addEventListener("dragleave", (event) => hasFiles(event) && setDepth(depth - 1));
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    setDepth(0);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    droppedFiles(event.dataTransfer).then((files) => files.length > 0 && onFiles(files));
  });
}
