import type { Attempt, Example, Lesson, Span } from "../../../api/trainer";
import { byId, chosenIn, setSlider, setText } from "../../../ui/dom";
import type { Marks } from "../marks/marks";
import type { WordPart } from "../marks/picks";
import { decimal, onLanguage, t } from "../translation/translate";
import { Head } from "./heads";
import { joined, Pairing, type Passage, type Side } from "./pairing";
import { type Contour, PitchPlot } from "./pitch-plot";
import { type Place, Playback } from "./playback";
import { SectionPanes } from "./section-panes";
import type { Webcam } from "./webcam";

// Seconds played on each side of a passage. A phone alone is too short to recognise.
const MARGINS = { sentence: 0.2, word: 0.04, phone: 0.07 };
// How far into a phone its pose is held. By the middle of a short vowel, the lips may be closing for the next sound.
const HELD_SHARE = 0.2;
const VOICES = {
  teacher: "native speaker",
  neural: "neural voice",
  embedded: "basic voice",
  waiting: "preparing the voice…",
  failed: "no example",
} as const;

/** The example beside the learner's attempt: the heads, the sections, the film and the pitch, all in step. */
export class Comparison {
  private readonly playback = new Playback();
  private readonly sections = new SectionPanes();
  private readonly plot = new PitchPlot();
  private readonly heads = { example: new Head(byId("example-head")), learner: new Head(byId("learner-head")) };
  private readonly seek = byId<HTMLInputElement>("seek");
  private example: Example | undefined;
  private attempt: Attempt | undefined;
  private pairing: Pairing | undefined;
  private pickedPlace: Place | undefined;
  private span: Span = { start: 0, end: 1 };
  private voice: keyof typeof VOICES | undefined;

  constructor(
    private readonly webcam: Webcam,
    private readonly marks: Marks,
  ) {
    const { playback } = this;
    marks.onPick = (pick) => this.pick(pick);
    onLanguage(() => this.showCaptions());
    playback.onChange = () => this.showPlaying();
    for (const side of ["example", "learner"] as const) {
      byId(`play-${side}`).addEventListener("click", () => this.toggle(side));
    }
    byId("play-both").addEventListener("click", () => this.toggle());
    const [speeds, loop] = [byId("speeds"), byId("loop")];
    playback.speed = Number(chosenIn(speeds));
    speeds.addEventListener("change", () => {
      playback.speed = Number(chosenIn(speeds));
    });
    loop.addEventListener("click", () => {
      playback.isLooping = !playback.isLooping;
      loop.setAttribute("aria-pressed", String(playback.isLooping));
    });
    this.seek.addEventListener("input", () => {
      playback.hold({ side: this.clock, seconds: this.span.start + this.seek.valueAsNumber });
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && this.stop());
  }

  set lesson(lesson: Lesson) {
    this.sections.postures = lesson.postures;
    this.marks.lesson = lesson;
  }

  /** Starts afresh. Without `text`, the learner is to speak freely. `sounds` are those that it trains. */
  reset(text: string | undefined, sounds: string[]): void {
    this.example = this.attempt = undefined;
    this.voice = text === undefined ? undefined : "waiting";
    this.webcam.keep(undefined);
    this.marks.reset(text, sounds);
    this.refresh();
  }

  /** Undefined if none could be had. An attempt that is shown stays. */
  setExample(example: Example | undefined): void {
    this.example = example ?? this.example;
    this.voice = this.example?.voice ?? "failed";
    if (example) this.marks.setWords(example.track.words);
    this.refresh();
  }

  setAttempt(attempt: Attempt, film: Blob | undefined): void {
    this.attempt = attempt;
    this.webcam.keep(film);
    this.marks.setAttempt(attempt);
    this.refresh();
  }

  stop(): void {
    this.playback.hold(undefined);
  }

  /** `now` is the page's clock, in seconds. */
  draw(now: number): void {
    const { place, isPlaying, speed } = this.playback;
    const { example, attempt, pairing } = this;
    const isLearners = place?.side === "learner";
    const learnerTime = place && (isLearners ? place.seconds : pairing?.across("example", place.seconds));
    const correct = place && (isLearners ? attempt?.expected : example?.track);
    this.heads.example.show(correct, place?.seconds ?? 0, now);
    this.heads.learner.show(place && attempt?.track, learnerTime ?? 0, now);
    const isHeld = !isPlaying && (!place || place === this.pickedPlace);
    this.sections.show({
      correct: place && (isLearners ? attempt?.expectedTract : example?.tract),
      seconds: place?.seconds,
      attempt,
      learnerTime,
      isPlaying,
      held: isHeld ? this.marks.pickedPhone : undefined,
    });
    this.webcam.show(learnerTime, isPlaying && isLearners ? speed : 0);
    const seconds = attempt ? learnerTime : place?.seconds;
    this.marks.follow(isPlaying ? seconds : undefined);
    this.plot.follow(seconds);
    const position = Math.max(0, (seconds ?? 0) - this.span.start);
    setSlider(this.seek, position, t("{seconds} seconds", { seconds: decimal(position, 2) }));
  }

  /** The plot and the slider are on the learner's clock once there is one. */
  private get clock(): Side {
    return this.attempt ? "learner" : "example";
  }

  private passage(pick?: WordPart): Passage {
    if (pick?.phone !== undefined) return widened(this.pairing?.phones[pick.word]?.[pick.phone] ?? {}, MARGINS.phone);
    const words = this.example?.track.words ?? [];
    const passage = this.pairing?.passage(pick?.word) ?? { example: pick ? words[pick.word] : joined([...words]) };
    return widened(passage, pick ? MARGINS.word : MARGINS.sentence);
  }

  private toggle(side?: Side): void {
    const { playback } = this;
    const passage = this.passage();
    if (playback.isPlaying && (!side || side === playback.place?.side)) playback.pause();
    else if (side || !playback.resume()) playback.play(side ? { [side]: passage[side] } : passage);
  }

  private pick(pick: WordPart): void {
    const passage = this.passage(pick);
    // The heads then hold the sound, for a look from every side. A sound that was left out has no moment to hold.
    const phone = this.marks.pickedPhone;
    const side = phone && phone.end > phone.start ? "learner" : "example";
    const span = phone && this.pairing?.phones[pick.word]?.[pick.phone ?? -1]?.[side];
    this.pickedPlace = span && { side, seconds: span.start + HELD_SHARE * (span.end - span.start) };
    this.playback.play(passage, this.pickedPlace);
  }

  private refresh(): void {
    const { example, attempt } = this;
    const pairing = attempt && new Pairing(example, attempt);
    this.pairing = pairing;
    this.playback.takes = { example, learner: attempt };
    this.stop();
    this.span = this.passage()[this.clock] ?? this.span;
    const contours: Contour[] = [];
    const place = (seconds: number) => pairing?.across("example", seconds) ?? seconds;
    if (example) contours.push({ side: "example", track: example.track, place });
    if (attempt) contours.push({ side: "learner", track: attempt.track, place: (seconds) => seconds });
    this.plot.show(this.span, contours, attempt?.report.words ?? example?.track.words ?? []);
    this.seek.max = (this.span.end - this.span.start).toFixed(2);
    this.seek.disabled = byId<HTMLButtonElement>("play-both").disabled = !example && !attempt;
    byId<HTMLButtonElement>("play-example").disabled = !example;
    byId<HTMLButtonElement>("play-learner").disabled = !attempt;
    byId("learner-pane").classList.toggle("waiting", !attempt);
    this.showCaptions();
  }

  private showCaptions(): void {
    setText(byId("example-voice"), this.voice ? t(VOICES[this.voice]) : "");
    setText(byId("learner-note"), t(this.attempt ? "as it was heard" : "after you record"));
    this.showPlaying();
  }

  private showPlaying(): void {
    const { isPlaying, place } = this.playback;
    for (const side of ["example", "learner"]) {
      byId(`${side}-pane`).classList.toggle("playing", isPlaying && place?.side === side);
    }
    byId("play-both").classList.toggle("playing", isPlaying);
    setText(byId("play-label"), t(isPlaying ? "Pause" : this.attempt ? "Compare" : "Listen"));
  }
}

function widened({ example, learner }: Passage, margin: number): Passage {
  const widen = (span?: Span) => span && { start: span.start - margin, end: span.end + margin };
  return { example: widen(example), learner: widen(learner) };
}
