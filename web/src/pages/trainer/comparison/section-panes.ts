import type { Postures, TractTrack } from "../../../animation/tract-track";
import { Section, type Sound, soundOf } from "../../../tract/section";
import { byId, chosenIn } from "../../../ui/dom";
import { onLanguage, t } from "../translation/translate";

/** A section whose words follow the page's language. It lives as long as the page, so make one and use it again. */
export function makeSection(): Section {
  const section = new Section(t);
  onLanguage(() => section.writeLegend());
  return section;
}

/** What the two panes show. */
export interface PaneContent {
  /** The correct mouth, and the time on its clock. Without them it rests. */
  correct: TractTrack | undefined;
  seconds: number | undefined;
  /** The learner's mouth, and the correct one on the same clock. */
  attempt: { tract: TractTrack; expectedTract: TractTrack } | undefined;
  learnerTime: number | undefined;
  isPlaying: boolean;
  /** A chosen phone of the attempt, which is shown whole in place of the moment. */
  held: { phone: string; heard: string | null; start: number; end: number } | undefined;
}

/** The view from inside: the correct mouth, and the learner's with the correct one's outline over it. */
export class SectionPanes {
  postures: Postures = {};
  private readonly views = byId("views");
  private readonly example = makeSection();
  private readonly learner = makeSection();
  private drawn: unknown[] = [];

  constructor() {
    byId("example-head").after(this.example.element);
    byId("learner-head").after(this.learner.element);
  }

  show(content: PaneContent): void {
    const isChosen = chosenIn(this.views) === "section";
    const state = [isChosen, this.postures, ...Object.values(content)];
    if (state.every((value, index) => value === this.drawn[index])) return;
    this.drawn = state;
    this.example.element.hidden = this.learner.element.hidden = !isChosen;
    if (!isChosen) return;
    const { correct, seconds, attempt, learnerTime, isPlaying, held } = content;
    if (held && attempt) {
      const middle = (held.start + held.end) / 2;
      const target = this.whole(held.phone, attempt.expectedTract, middle);
      this.example.show(target);
      this.learner.show(this.whole(held.heard ?? "sil", attempt.tract, middle), target);
    } else {
      const options = { hasCues: !isPlaying };
      this.example.show(this.at(correct, seconds), undefined, options);
      this.learner.show(this.at(attempt?.tract, learnerTime), this.at(attempt?.expectedTract, learnerTime), options);
    }
  }

  /** The target posture of the phone's allophone in this context, without coarticulation. */
  private whole(phone: string, track: TractTrack, seconds: number): Sound {
    const span = track.spanAt(seconds);
    return soundOf(this.postures, phone, span.phone === phone ? span.allophone : phone);
  }

  private at(track: TractTrack | undefined, seconds: number | undefined): Sound {
    if (!track || seconds === undefined) return soundOf(this.postures, "sil");
    const phase = track.at(seconds);
    return { phone: phase.phone, phases: [phase] };
  }
}
