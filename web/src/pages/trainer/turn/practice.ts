import {
  type Advice,
  type Attempt,
  type Course,
  fetchExample,
  type Lesson,
  type Model,
  sendAttempt,
} from "../../../api/trainer";
import { byId, setText } from "../../../ui/dom";
import type { Comparison } from "../comparison/comparison";
import type { Learner } from "../history/learner";
import type { LessonList } from "../lesson/lesson-list";
import type { Preferences } from "../preferences";
import { whenServerIsBack } from "../retry";
import { TranslatedNotice } from "../translation/notice";
import { codeOf, explainAdvice, explainFaults, explainUnsaved } from "../translation/problems";
import { onLanguage, t } from "../translation/translate";
import { DownloadOffer } from "./download-offer";
import type { Recorded, Recorder } from "./recorder";

const STATUS = {
  ready: undefined,
  opening: "Waiting for the microphone. Allow it if the browser asks.",
  recording: "Speak now, then press Stop.",
  scoring: "Scoring…",
} as const;

/** The course of a turn: choose a text, fetch its example, record, and show the score or the advice. */
export class Practice {
  onAttempt: () => void = () => {};
  private readonly notices = { example: new TranslatedNotice(), attempt: new TranslatedNotice() };
  private lesson: Lesson | undefined;
  private course: Course = { lang: "", accent: "" };
  /** Undefined when the learner speaks freely. */
  private text: string | undefined;
  /** The sounds of a drill, while its pair is the text. */
  private drilled: string[] | undefined;
  private state: keyof typeof STATUS = "ready";
  private turn = new AbortController();
  private example: { text: string; request: AbortController } | undefined;
  private readonly offers: Record<Model, DownloadOffer>;

  constructor(
    private readonly preferences: Preferences,
    private readonly learner: Learner,
    private readonly list: LessonList,
    private readonly comparison: Comparison,
    private readonly recorder: Recorder,
  ) {
    // A download may end at any moment, so it leaves the turn, the recording and the score alone.
    const course = () => this.course;
    const found = (has: "has_whisper" | "has_encoder") => () => {
      if (this.lesson) this.lesson[has] = true;
      this.show(this.state);
    };
    this.offers = {
      voice: new DownloadOffer(
        "voice",
        "Download the voice ({size} MB)",
        course,
        () => this.example && this.showExample(this.example.text),
      ),
      whisper: new DownloadOffer("whisper", "Download Whisper (1 GB)", course, found("has_whisper")),
      encoder: new DownloadOffer("encoder", "Download the accurate one (290 MB)", course, found("has_encoder")),
    };
    onLanguage(() => this.lesson && this.show(this.state));
  }

  /** Goes to the sentence where the learner left this lesson. Their own text stays if only the accent has changed. */
  open(lesson: Lesson, course: Course): void {
    const keepsText = course.lang === this.course.lang && !this.drilled && !this.list.placeOf(this.text);
    [this.lesson, this.course] = [lesson, course];
    this.comparison.lesson = lesson;
    byId("sentence").lang = byId("own-text").lang = course.lang;
    this.list.show(lesson.sentences, course.lang);
    const place = this.preferences.placeIn(course.lang);
    const sentence = lesson.sentences.find(({ text }) => text === place) ?? lesson.sentences[0];
    this.choose(keepsText ? this.text : sentence?.text);
  }

  choose(text: string | undefined, drilled?: string[]): void {
    if (!this.lesson) return;
    [this.text, this.drilled] = [text, drilled];
    this.turn.abort();
    this.turn = new AbortController();
    this.recorder.stop();
    this.notices.attempt.clear();
    const sentence = this.list.select(text);
    if (sentence) this.preferences.keepPlace(this.course.lang, sentence.text);
    this.comparison.reset(text, drilled ?? sentence?.sounds ?? []);
    this.offers.voice.show(false);
    this.show(this.state);
    this.showExample(text);
  }

  /** Leaves nothing of the last attempt. */
  clear(): void {
    this.choose(this.text, this.drilled);
  }

  toggleRecording(): void {
    const { recorder, turn } = this;
    // The learner may have moved on while the browser asked about the microphone.
    const onStart = () => (turn.signal.aborted ? recorder.stop() : this.show("recording"));
    if (this.state === "recording") recorder.stop();
    else this.attempt("opening", () => recorder.record(this.lesson?.max_seconds ?? 0, onStart));
  }

  openFile(file: File): void {
    this.attempt("scoring", async () => ({ file }));
  }

  private async attempt(state: keyof typeof STATUS, obtain: () => Promise<Recorded>): Promise<void> {
    if (this.state !== "ready" || !this.lesson) return;
    const { text, turn } = this;
    this.notices.attempt.clear();
    this.comparison.stop();
    this.show(state);
    try {
      if (this.learner.isLocked && !(await this.learner.askToUnlock())) return;
      const { file, film } = await obtain();
      // The learner has moved on to another sentence, or another learner has come.
      if (turn.signal.aborted) return;
      this.show("scoring");
      const result = await this.send(file, text, turn.signal);
      if ("problem" in result) throw explainAdvice(result);
      this.onAttempt();
      if (turn.signal.aborted) return;
      if (text === undefined) {
        this.comparison.reset(result.report.text, []);
        this.showExample(result.report.text);
      }
      this.comparison.setAttempt(result, film);
      this.lesson.has_encoder = result.recognizer === "accurate";
      this.notices.attempt.set(
        result.whyUnsaved ? explainUnsaved(result.whyUnsaved) : explainFaults(this.unnamed(result)),
      );
    } catch (error) {
      if (!turn.signal.aborted) this.notices.attempt.show(error);
    } finally {
      this.show("ready");
    }
  }

  /** If the session has expired, this asks for the passphrase and sends the same recording again. */
  private async send(file: File, text: string | undefined, signal: AbortSignal): Promise<Attempt | Advice> {
    try {
      return await sendAttempt(file, text, this.course, this.learner.who);
    } catch (error) {
      if (codeOf(error) !== "locked" || signal.aborted || !(await this.learner.askToUnlock())) throw error;
      return sendAttempt(file, text, this.course, this.learner.who);
    }
  }

  private async showExample(text: string | undefined): Promise<void> {
    this.example?.request.abort();
    this.notices.example.clear();
    this.example = text === undefined ? undefined : { text, request: new AbortController() };
    if (!this.example) return;
    const { signal } = this.example.request;
    try {
      const example = await fetchExample(this.example.text, this.course, signal);
      if (signal.aborted) return;
      this.comparison.setExample(example);
      this.offers.voice.show(example.voice === "embedded", { size: this.lesson?.voice_megabytes ?? "" });
      this.notices.example.set(explainFaults(this.unnamed(example)));
    } catch (error) {
      if (signal.aborted) return;
      this.comparison.setExample(undefined);
      this.notices.example.show(error);
      whenServerIsBack(error, () => signal.aborted || this.showExample(text));
    }
  }

  /** The faults that the lesson did not name when it loaded. */
  private unnamed({ faults }: Pick<Attempt, "faults">): Attempt["faults"] {
    return faults.filter(({ file }) => !this.lesson?.faults.some((named) => named.file === file));
  }

  private show(state: keyof typeof STATUS): void {
    this.state = state;
    byId("practice").dataset.state = state;
    const lacksWhisper = this.text === undefined && !this.lesson?.has_whisper;
    this.offers.whisper.show(lacksWhisper);
    this.offers.encoder.show(!this.lesson?.has_encoder);
    const record = byId<HTMLButtonElement>("record");
    record.classList.toggle("active", state === "recording");
    record.disabled = byId<HTMLButtonElement>("open").disabled = lacksWhisper;
    // Not disabled, which would drop the keyboard's focus.
    record.ariaDisabled = String(state === "opening" || state === "scoring");
    setText(byId("record-label"), t(state === "recording" ? "Stop" : "Record"));
    const status = STATUS[state];
    setText(byId("status"), status ? t(status) : "");
    const other = this.drilled ? "Drill: say both words" : this.text === undefined ? "Just speak" : "Your own text";
    setText(byId("place"), this.list.placeOf(this.text) ?? t(other));
  }
}
