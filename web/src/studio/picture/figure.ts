import { Group, MathUtils, type WebGLRenderer } from "three";

import { characterSource } from "../../stage";
import type { Character } from "../../stage/character";
import { loadCharacter } from "../../stage/loading/load";
import type { Moment } from "../moment";
import type { Light, Part } from "../show";
import { pointOf } from "./projection";
import { Shadow } from "./shadow";

const RETRY_MILLISECONDS = 3_000;

/** One of the show's characters in the scene, at its place and with its shadow. */
export class Figure extends Group {
  /** Why the part's character is not the one on stage. */
  problem = "";
  private readonly place = new Group();
  private readonly shadow = new Shadow();
  private character: Character | undefined;
  private part: Part | undefined;
  private hasShadow = false;
  private latestLoad = 0;
  private retry = 0;

  constructor(private readonly renderer: WebGLRenderer) {
    super();
    this.add(this.place, this.shadow);
  }

  get isLoading(): boolean {
    return this.part !== undefined && !this.character;
  }

  /** Without a part, nobody is on stage. */
  configure(part: Part | undefined, light: Light): void {
    const isRecast = part?.character !== this.part?.character;
    [this.part, this.hasShadow] = [part, light.shadow > 0];
    if (isRecast) this.cast(part?.character);
    if (!part) return;
    this.shadow.configure(light, part.placement);
    this.character?.setColours(part.colours);
  }

  update(moment: Moment | undefined, seconds: number): void {
    const { character, part, place, shadow } = this;
    this.visible = Boolean(character && part && moment);
    if (!character || !part || !moment) return;
    place.position.copy(pointOf(part.placement));
    place.rotation.y = MathUtils.degToRad(part.placement.turn);
    place.scale.setScalar(part.placement.size / (character.proportions.size.y || 1));
    character.setPose(moment.names, moment.values);
    character.update(seconds, moment.body);
    shadow.visible = this.hasShadow;
    if (shadow.visible) shadow.update((name) => character.bone(name));
  }

  /** The character on stage stays until the next is ready. The last call wins. */
  private async cast(id: string | undefined): Promise<void> {
    clearTimeout(this.retry);
    const thisLoad = ++this.latestLoad;
    try {
      const character = id === undefined ? undefined : await loadCharacter(characterSource(id), this.renderer);
      if (thisLoad !== this.latestLoad) return character?.dispose();
      this.character?.dispose();
      [this.character, this.problem] = [character, ""];
      if (!character) return;
      character.setColours(this.part?.colours ?? {});
      this.place.add(character.root);
    } catch (error) {
      if (thisLoad !== this.latestLoad) return;
      this.problem = (error as Error).message;
      this.retry = setTimeout(() => this.cast(id), RETRY_MILLISECONDS);
    }
  }
}
