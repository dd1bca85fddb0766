import type { StudioLink } from "../../../studio/link";
import { type CharacterNumber, castOf, type Part, type PartStatus, statusesOf } from "../../../studio/show";
import { keep, recall } from "../../../ui/storage";

// The settings that each character has for itself.
const OWN =
  /^(character|name|colours|lines|gestures|articulation|beats|placement|voice\.(microphone|channel|speaker))\b/;
const STORAGE_KEY = "studio-character";

/** The path of a character's setting, from that of the first character's. */
export function pathFor(character: CharacterNumber, path: string): string {
  return character === 2 && OWN.test(path) ? `second.${path}` : path;
}

/** The character that this desk's buttons, keys, microphone and settings are for. */
export class Selection {
  readonly listeners = new Set<() => void>();
  private wanted: CharacterNumber = recall(STORAGE_KEY, "tab") === "2" ? 2 : 1;

  constructor(private readonly link: StudioLink) {
    let shown = "";
    link.on("settings", () => {
      if (shown === `${this.hasTwo}`) return;
      shown = `${this.hasTwo}`;
      this.select(this.character);
    });
  }

  get hasTwo(): boolean {
    return this.link.settings?.show.second.enabled ?? false;
  }

  get character(): CharacterNumber {
    return this.hasTwo ? this.wanted : 1;
  }

  get part(): Part | undefined {
    return this.link.settings && castOf(this.link.settings.show)[this.character - 1];
  }

  get status(): PartStatus | undefined {
    return this.link.status && statusesOf(this.link.status)[this.character - 1];
  }

  get choices(): Record<string, string[]> {
    return (this.character === 2 ? this.link.settings?.second_choices : this.link.settings?.choices) ?? {};
  }

  path(setting: string): string {
    return pathFor(this.character, setting);
  }

  /** It may be called just before the second character joins the show. */
  select(character: CharacterNumber): void {
    this.wanted = character;
    keep(STORAGE_KEY, String(character), "tab");
    for (const listener of this.listeners) listener();
  }

  /** Calls `listener` after each change of the settings or of the selection. */
  follow(listener: () => void): void {
    this.link.on("settings", listener);
    this.listeners.add(listener);
  }
}
