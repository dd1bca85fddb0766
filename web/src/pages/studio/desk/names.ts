import type { Binding, CharacterNumber, Command, Show } from "../../../studio/show";
import { make } from "../../../ui/dom";

export const GROUPS = { motion: "Motion", expression: "Emotion", look: "Look", shot: "Shot", frame: "Frame" };
/** The actions that go to the selected character. */
export const OWN_ACTIONS = ["motion", "expression", "look", "mute", "say", "play"];
export const MUTE: Command = { action: "mute", value: "toggle" };
export const STOP: Command = { action: "stop", value: "" };
export const SELECT: Command = { action: "select", value: "other" };
export const TAKE: Command = { action: "take", value: "next" };
export const CUE_PREVIOUS: Command = { action: "cue", value: "previous" };
export const CUE_NEXT: Command = { action: "cue", value: "next" };
export const CAPTIONS: Command[] = ["blank", "toggle"].map((value) => ({ action: "captions", value }));

const SPECIAL = new Map([
  ["expression voice", "Follow voice"],
  ["expression off", "No emotion"],
  ["mute toggle", "Mute"],
  ["mute on", "Mute on"],
  ["mute off", "Mute off"],
  ["stop ", "Stop"],
  ["select other", "Select the other character"],
  ["take ", "Take"],
  ["take next", "Take"],
  ["cue previous", "Step back in the rundown"],
  ["cue next", "Step on in the rundown"],
  ["captions blank", "Blank the captions"],
  ["captions toggle", "Captions on or off"],
]);
const PUNCTUATION: Record<string, string> = { Comma: ",", Period: "." };
// As in the W3C's standard gamepad, with the letters of the commonest one.
const PAD_BUTTONS = "A B X Y LB RB LT RT Back Start L3 R3 ↑ ↓ ← → Home".split(" ");

/** What each key has printed on it, where the browser tells. A binding names the key's place. */
let layout: ReadonlyMap<string, string> | undefined;
const keyboard = Reflect.get(navigator, "keyboard") as { getLayoutMap?(): Promise<Map<string, string>> } | undefined;
export const hasLayout = keyboard?.getLayoutMap?.().then(
  (map) => {
    layout = map;
  },
  () => {},
);

export function characterName(show: Show, character: CharacterNumber): string {
  return (character === 2 ? show.second : show).name.trim() || (character === 2 ? "Second" : "First");
}

export function commandName({ action, value }: Command, show?: Show): string {
  const special = SPECIAL.get(`${action} ${value}`);
  if (special) return special;
  if (action === "say") return `“${value}”`;
  if (action === "frame" && show && (value === "1" || value === "2")) return characterName(show, value === "1" ? 1 : 2);
  const verb = { play: "Play", take: "Take item", cue: "Go to item", select: "Select character" }[action];
  return verb ? `${verb} ${value}` : value.charAt(0).toUpperCase() + value.slice(1).replaceAll("-", " ");
}

/** The command's key, if it has one, to stand on its button. */
export function keyHint(command: Command, bindings: Binding[]): HTMLElement[] {
  const bound = bindings.find((binding) => isSame(binding, command) && binding.input.startsWith("key:"));
  return bound ? [Object.assign(make("kbd", "", inputName(bound.input)), { ariaHidden: "true" })] : [];
}

export function inputName(input: string): string {
  const name = input.slice("key:".length);
  if (input.startsWith("pad:")) return `Pad ${PAD_BUTTONS[Number(name)] ?? name}`;
  if (input.startsWith("osc:")) return name;
  return name.replace(/\w+$/, (code) => {
    const printed = code.startsWith("Digit") ? undefined : layout?.get(code)?.toUpperCase();
    return printed ?? PUNCTUATION[code] ?? code.replace(/^(Key|Digit|Arrow)/, "").replace("Numpad", "Num ");
  });
}

export function isSame(one: Command, other: Command): boolean {
  return one.action === other.action && one.value === other.value && (one.character ?? 0) === (other.character ?? 0);
}
