import { type Course, type Fault, fetchLesson, type Lesson } from "../../../api/trainer";
import { byId, make } from "../../../ui/dom";
import type { Preferences } from "../preferences";
import { whenServerIsBack } from "../retry";
import { TranslatedNotice } from "../translation/notice";
import { explainFault } from "../translation/problems";
import { onLanguage } from "../translation/translate";

/** The language and accent being learnt. The controls go back to the open lesson's if another cannot be had. */
export class CourseChoice {
  onLesson: (lesson: Lesson, course: Course) => void = () => {};
  /** The course of the open lesson. */
  course: Course;
  private readonly language = byId<HTMLSelectElement>("language");
  private readonly accents = [...byId("accents").querySelectorAll("input")];
  private readonly notice = new TranslatedNotice();
  private faults: Fault[] = [];
  private hasLesson = false;
  private latest = 0;

  constructor(private readonly preferences: Preferences) {
    const codes = [...this.language.options].map(({ value }) => value);
    this.course = this.courseIn(codes.includes(preferences.lang) ? preferences.lang : this.language.value);
    this.language.addEventListener("change", () => this.open(this.courseIn(this.language.value)));
    onLanguage(() => this.showFaults());
    for (const accent of this.accents) {
      accent.addEventListener("change", () => this.open({ lang: this.language.value, accent: accent.value }));
    }
  }

  async open(course = this.course): Promise<void> {
    const request = ++this.latest;
    const main = byId("main");
    this.showControls(course);
    this.notice.clear();
    // This hides the sentences, which are not yet those of the chosen language.
    main.ariaBusy = "true";
    try {
      const lesson = await fetchLesson(course);
      if (request !== this.latest) return;
      this.course = course;
      this.hasLesson = true;
      this.preferences.keepCourse(course);
      this.faults = lesson.faults;
      this.showFaults();
      this.onLesson(lesson, course);
    } catch (error) {
      if (request !== this.latest) return;
      this.notice.show(error);
      if (this.hasLesson) this.showControls(this.course);
      else whenServerIsBack(error, () => request === this.latest && this.open(course));
    }
    main.ariaBusy = null;
  }

  /** With the accent that was chosen before, or else the first. */
  private courseIn(lang: string): Course {
    const known = this.accents.map(({ value }) => value).filter((tag) => tag.startsWith(`${lang}-`));
    return { lang, accent: [this.preferences.accentIn(lang), ...known].find((tag) => known.includes(tag)) ?? "" };
  }

  /** Faulty files concern the teacher, so they are listed beside the lesson and not in a notice. */
  private showFaults(): void {
    byId("faults").hidden = this.faults.length === 0;
    byId("fault-list").replaceChildren(...this.faults.map((fault) => make("li", "", explainFault(fault))));
  }

  private showControls({ lang, accent }: Course): void {
    this.language.value = lang;
    byId("accents").hidden = accent === "";
    for (const input of this.accents) {
      input.checked = input.value === accent;
      (input.parentElement as HTMLElement).hidden = !input.value.startsWith(`${lang}-`);
    }
  }
}
