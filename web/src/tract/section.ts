import { mixed, type Phase, type Postures } from "../animation/tract-track";
import { make } from "../ui/dom";
import { type Cue, contrastOf, cuesOf, shiftsTo } from "./cues";
import { Drawing } from "./drawing";

// A sound that moves is shown slowly, a few times, and again under the pointer.
const [ROUND_SECONDS, ROUNDS, TRILL_BEATS] = [1.8, 3, 8];

/** A phone and how it is made. One that is still has one phase. */
export interface Sound {
  phone: string;
  phases: Phase[];
}

/** A midsagittal section of the mouth, labelled with its phone and how that is made. It fills its parent's box. */
export class Section {
  readonly element = make("div", "section");
  private readonly drawing = new Drawing();
  private readonly legend = make("div", "section-legend");
  private shown: { sound: Sound; target: Sound | undefined; hasCues: boolean; hasRoles: boolean } | undefined;
  private written = "";
  private frame = 0;

  constructor(private readonly translate: (cue: Cue) => string) {
    this.element.append(this.drawing.element, this.legend);
    this.element.addEventListener("pointerenter", () => this.frame || this.play(1));
  }

  /** Shows `target` alone, or else the mouth of `heard` with the outline of `target` over it. */
  showPhones(postures: Postures, target: string, heard?: string): void {
    this.show(soundOf(postures, heard ?? target), heard === undefined ? undefined : soundOf(postures, target));
  }

  /** The same for two phones of which neither is a mistake, as in a drill. */
  showPair(postures: Postures, outlined: string, solid: string): void {
    this.show(soundOf(postures, solid), soundOf(postures, outlined), { hasRoles: false });
  }

  /** Without `hasCues` only the phones are named, since words would flicker in running speech. */
  show(sound: Sound, target?: Sound, { hasCues = true, hasRoles = true } = {}): void {
    this.shown = { sound, target, hasCues, hasRoles };
    this.writeLegend();
    this.play(matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : ROUNDS);
  }

  /** Call it when the translation changes. */
  writeLegend(): void {
    if (!this.shown) return;
    const { sound, target, hasCues, hasRoles } = this.shown;
    const entry = (phone: string, cues: Cue[], role?: "target" | "heard") => {
      const name = make("b", "", phone === "sil" ? (role ? "–" : "") : phone);
      if (role && hasRoles) name.append(make("small", "", this.translate(role)));
      const words = hasCues ? cues.map((cue) => make("li", "", this.translate(cue))) : [];
      return make("div", role ? `is-${role}` : "", name, make("ul", "", ...words));
    };
    const [wanted, heard] = [target?.phases ?? [], sound.phases];
    const entries =
      target && target.phone !== sound.phone
        ? [
            entry(target.phone, [...shiftsTo(wanted, heard), ...contrastOf(wanted, heard)], "target"),
            entry(sound.phone, contrastOf(heard, wanted), "heard"),
          ]
        : [entry(sound.phone, cuesOf(heard))];
    const written = entries.map(({ outerHTML }) => outerHTML).join();
    if (written !== this.written) this.legend.replaceChildren(...entries);
    this.written = written;
  }

  private play(times: number): void {
    cancelAnimationFrame(this.frame);
    if (!this.shown) return;
    const { sound, target } = this.shown;
    const moves = sound.phases.length > 1 || (target?.phases.length ?? 0) > 1;
    const rounds = moves ? times : 0;
    const start = performance.now();
    const draw = () => {
      const round = Math.min((performance.now() - start) / 1000 / ROUND_SECONDS, rounds);
      const phase = phaseAt(sound.phases, round % 1);
      // At rest, a diphthong has the outline of the vowel that it glides to.
      const ending = round === rounds && !phase?.place ? sound.phases[1] : undefined;
      const isCompared = target && target.phone !== sound.phone;
      if (phase) this.drawing.show(phase, (!isCompared && ending) || (target && phaseAt(target.phases, round % 1)));
      this.frame = round < rounds ? requestAnimationFrame(draw) : 0;
    };
    draw();
  }
}

/** A phone that has no posture is shown at rest. */
export function soundOf(postures: Postures, phone: string, allophone = phone): Sound {
  return { phone, phases: postures[allophone] ?? postures.sil ?? [] };
}

/** A round holds the first phase, moves to the second, and holds that. A trill goes to and fro. */
function phaseAt([first, last]: Phase[], share: number): Phase | undefined {
  if (!first || !last) return first;
  const turns = first.airflow === "trill" ? 2 * TRILL_BEATS * share : Math.min(1, Math.max(0, (share - 0.25) / 0.45));
  const moved = (1 - Math.cos(Math.PI * turns)) / 2;
  return { ...(moved < 0.5 ? first : last), posture: mixed(first.posture, last.posture, moved) };
}
