import type { Motions } from "../../../animation/motion";
import { fetchMotions } from "../../../api/requests";
import type { Shot } from "../../../stage";
import { byId, chosenIn } from "../../../ui/dom";
import { Portrait } from "../../../ui/portrait";

/** The character, the choice of shot, and the motions that a text cues. */
export class CharacterView extends Portrait {
  private motions: Motions | undefined;

  constructor() {
    super(byId("figure"), null);
    const shots = byId("shots");
    const setShot = () => this.stage?.setShot(chosenIn(shots) as Shot);
    shots.addEventListener("change", setShot);
    setShot();
  }

  /** Fetches the motions once, so that a cue plays on time. Returns their names. */
  async prepareMotions(): Promise<string[]> {
    this.motions ??= await fetchMotions();
    return Object.keys(this.motions.motions);
  }

  /** Null goes back to standing. A motion that is not known is left out. */
  play(name: string | null): void {
    if (name === null) this.stage?.motionPlayer()?.play(null);
    else if (this.motions && Object.hasOwn(this.motions.motions, name))
      this.stage?.motionPlayer(this.motions)?.play(name);
  }
}
