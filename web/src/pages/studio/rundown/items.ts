import { CHARACTERS, type CharacterNumber, castOf, type Item, type Show } from "../../../studio/show";
import { minutesAndSeconds } from "../../../ui/wording";

const SSML = /^\s*(<\?xml|<speak)/;

export function newItem(character: CharacterNumber, fields: Partial<Item>): Item {
  return { character, text: "", recording: "", emotion: "", follow: false, ...fields };
}

/** Makes an item of each line of a script. A line that begins with "NAME:" or "NUMBER:" switches to that character. */
export function itemsOf(script: string, show: Show, selected: CharacterNumber): Item[] {
  const isMarkup = SSML.test(script);
  const lines = (isMarkup ? [script] : script.split(/[\n\r]+/)).map((line) => line.trim());
  const names = castOf(show).map(({ name }, index) => [name.trim().toLowerCase(), String(index + 1)]);
  let character = selected;
  return lines.flatMap((line) => {
    const [, label, rest = ""] = /^([^:]{1,40}):(?:\s+|$)(.*)$/.exec(line) ?? [];
    const named = CHARACTERS.find((number) => label && names[number - 1]?.includes(label.trim().toLowerCase()));
    character = named ?? character;
    const text = named ? rest : line;
    return text ? [newItem(character, { text })] : [];
  });
}

/** What the operator reads: a recording's note or name, or a line without its markup. */
export function titleOf({ text, recording }: Item): string {
  const words = SSML.test(text) ? text.replace(/<[^>]*>/g, " ") : text;
  return words.trim() || recording || "An empty line";
}

/** Rounded up, so that a countdown shows 0:00 only at its end. */
export function clockOf(seconds: number): string {
  return minutesAndSeconds(Math.ceil(seconds));
}
