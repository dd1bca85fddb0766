// The engine writes its messages for a terminal, as "name: cause; fix". This rewrites them before a page shows them.

const LANGUAGES = new Intl.DisplayNames("en", { type: "language" });
const REWRITES: [RegExp, (match: string, ...groups: string[]) => string][] = [
  [
    /(?:this needs|\S+, of) the (\w+) extra\b.*`/,
    (_, extra) => `the server lacks its ${extra} extra; ask whoever runs it to install that`,
  ],
  [/is a Git LFS pointer.*`/, () => "is a Git LFS pointer in place of the model; fetch the model itself"],
  [/(?:is not JSON \(.*\)|has no "format": "[\w-]+"), so it is not a/, () => "is not a"],
  [/is not JSON \(line (\d+).*\)(?=\. )/, (_, line) => `is damaged at line ${line}`],
  [/^([\w.]+) must be .*(?=\. Correct that setting)/, (_, path) => `the setting “${path}” has a wrong value`],
  [/^The message is not understood.*/s, () => "The server did not understand this page. Reload it."],
  [/\b(?:Expected ["`]|Invalid (?:enum )?value|Object (?:missing|contains)).*?(?=\. |; |$)/, () => "a value is wrong"],
  [/ \([^()]*(?:[a-z]Error\b|Errno|\[[A-Z]{3}|\bdtype\b)(?:[^()]|\([^()]*\))*\)/g, () => ""],
  [/(?<=\bthe )voice [a-z]{2}_[A-Z]{2}-[\w-]+/g, () => "neural voice"],
  [/(?<=\bthe )voice [a-z][fm]_[a-z]+/g, () => "Kokoro voice"],
  [/(?<=language is |is for |, not )'([a-z]{2})'/g, (_, code) => LANGUAGES.of(code) ?? code],
  [/name the visemes in a mapping file or on the page/, () => "choose Character, then Edit mapping"],
];
// A flag, a command, an environment variable, or a parameter of the API.
const NOT_FOR_PAGES = /(?:^|\s)--[a-z]|`[^`]* [^`]*`|\bAVATAR_[A-Z]+|\b[a-z_]+=\w|\bcurl\b/;
const BETWEEN_CLAUSES = /(; |\. |, or |, and )/;
const FILE_NAME = /^[^:]*\.\w+: /;
const QUOTATION = /(?<![\w`])(['"]).*?\1(?!\w)|“.*?”/g;

/** A problem as a sentence for a page. A file's name and any quotations are the user's words, and are not changed. */
export function inPageWords(problem: unknown): string {
  const message = problem instanceof Error ? problem.message : String(problem);
  const name = FILE_NAME.exec(message)?.[0] ?? "";
  let text = message.slice(name.length);
  for (const [pattern, rewrite] of REWRITES) text = text.replace(pattern, rewrite);
  const quotations: string[] = [];
  text = text.replace(QUOTATION, (quotation) => `\0${quotations.push(quotation) - 1}\0`);
  text = withoutCommands(text).replace(/`([^`]*)`/g, "“$1”");
  text = text.replace(/\0(\d+)\0/g, (_, index) => quotations[index] ?? "");
  if (!name) text = text.replace(/^(?:the|this|there|no|too|cannot|captions) /, capitalised);
  return name + text.replace(/(?<![.!?…]”?)$/, ".");
}

export function minutesAndSeconds(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/** Leaves out each piece of advice that cannot be followed in a browser. */
function withoutCommands(text: string): string {
  const [cause = "", ...rest] = text.split(BETWEEN_CLAUSES);
  let kept = cause.replace(/(?<=^|\s)--(?=[a-z])/g, "");
  let droppedJoint: string | undefined;
  for (let at = 0; at < rest.length; at += 2) {
    const [ownJoint = "", clause = ""] = rest.slice(at, at + 2);
    const joint = (ownJoint.startsWith(",") && droppedJoint) || ownJoint;
    droppedJoint = NOT_FOR_PAGES.test(clause) ? joint : undefined;
    if (!droppedJoint) kept += joint + (joint === ownJoint || joint !== ". " ? clause : capitalised(clause));
  }
  return kept;
}

function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
