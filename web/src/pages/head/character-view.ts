import type { Shot } from "../../stage";
import { byId } from "../../ui/dom";
import { Portrait } from "../../ui/portrait";

/** The character, and the choice of shot. */
export class CharacterView extends Portrait {
  constructor() {
    super(byId("figure"), null);
    const shots = byId("shots");
    const setShot = () => this.stage?.setShot(shots.querySelector<HTMLInputElement>(":checked")?.value as Shot);
    shots.addEventListener("change", setShot);
    setShot();
  }
}
