import type { Motions } from "../../../animation/motion";
import type { Pose } from "../../../animation/performance";
import { fetchMotions } from "../../../api/requests";
import type { Shot } from "../../../stage";
import { MotionPlayer } from "../../../stage/rig/motion-player";
import { byId } from "../../../ui/dom";
import { Portrait } from "../../../ui/portrait";

/** The character, the choice of shot, and the motions that a text cues. */
export class CharacterView extends Portrait {
  private motions: Motions | undefined;
  private body: { character: object; player: MotionPlayer } | undefined;

  constructor() {
    super(byId("figure"), null);
    const shots = byId("shots");
    const setShot = () => this.stage?.setShot(shots.querySelector<HTMLInputElement>(":checked")?.value as Shot);
    shots.addEventListener("change", setShot);
    setShot();
  }

  /** Fetches the motions once, so that a cue plays on time. Gives their names. */
  async prepareMotions(): Promise<string[]> {
    this.motions ??= await fetchMotions();
    return Object.keys(this.motions.motions);
  }

  /** Null goes back to standing. A motion that is not known is left out. */
  play(name: string | null): void {
    const character = this.stage?.character;
    if (name !== null && character && this.motions && this.body?.character !== character) {
      const player = new MotionPlayer(character.table, this.motions, (poses) => this.stage?.makeRoomFor(poses));
      this.body = { character, player };
    }
    if (name === null || this.body?.player.names.includes(name)) this.body?.player.play(name);
  }

  override draw(pose: Pose, seconds: number): boolean {
    if (this.body && this.body.character !== this.stage?.character) this.body = undefined;
    this.stage?.setBody(this.body?.player.pose());
    return super.draw(pose, seconds);
  }
}
