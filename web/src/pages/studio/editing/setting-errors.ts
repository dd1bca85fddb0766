import { RequestError } from "../../../api/requests";
import { factorOf } from "./units";

interface Refusal {
  setting?: string;
  lowest?: number;
  highest?: number;
  whole?: boolean;
}

const WITHOUT_CONTROL: Record<string, string> = {
  bindings: "Keys and buttons",
  character: "Character",
  rundown: "Rundown",
  "tracking.zoom_table": "Zoom table",
};

/** The server's refusal of a setting, with the label and the unit of its control. `file` is the show that held it. */
export function explained(error: unknown, file?: string): unknown {
  const { setting, lowest, highest, whole }: Refusal = error instanceof RequestError ? error.details : {};
  if (setting === undefined) return error;
  const own = setting.replace(/^second\./, "");
  const control = document.querySelector<HTMLElement>(`[data-setting="${CSS.escape(own)}"]`);
  const label = WITHOUT_CONTROL[own] ?? control?.ariaLabel ?? labelOf(control);
  let cause = label ? `“${label}” has a value that the desk does not offer.` : `“${setting}” is not a setting.`;
  if (control && lowest !== undefined && highest !== undefined) {
    const [from, to] = [lowest, highest].map((limit) => Number((limit * factorOf(control)).toFixed(3)));
    const unit = (control.dataset.unit ?? "").replace(/^(?=[^°])/, " ");
    cause = `“${label}” must be ${whole ? "a whole number " : ""}from ${from} to ${to}${unit}.`;
  }
  return new Error(file ? `${file}: ${cause} Correct it in the file, or choose another show.` : cause);
}

function labelOf(control: HTMLElement | null): string {
  const nodes = [...(control?.closest("label")?.childNodes ?? [])];
  return nodes
    .map((node) => (node instanceof Text ? node.data : ""))
    .join("")
    .trim();
}
