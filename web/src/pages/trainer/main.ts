import type { Drill, Lesson } from "../../api/trainer";
import { byId } from "../../ui/dom";
import { acceptChoice } from "../../ui/files/dialogs";
import { acceptDrops } from "../../ui/files/drop";
import { isRecording } from "../../ui/files/kinds";
import { ClassDialog } from "./classroom/class-dialog";
import { Comparison } from "./comparison/comparison";
import { Webcam } from "./comparison/webcam";
import { Learner } from "./history/learner";
import { ProgressPanel } from "./history/progress-panel";
import { CourseChoice } from "./lesson/course-choice";
import { DrillDialog } from "./lesson/drill";
import { LessonList } from "./lesson/lesson-list";
import { Marks } from "./marks/marks";
import { Preferences, tidy } from "./preferences";
import { keepTranslated, translateWhatIsWritten } from "./translation/translate";
import { Practice } from "./turn/practice";
import { Recorder } from "./turn/recorder";

keepTranslated(document.documentElement);
for (const standIn of document.querySelectorAll(".stand-in")) translateWhatIsWritten(standIn);

const preferences = new Preferences();
const learner = new Learner(preferences);
const courses = new CourseChoice(preferences);
const webcam = new Webcam();
const marks = new Marks();
const comparison = new Comparison(webcam, marks);
const list = new LessonList();
const progress = new ProgressPanel(preferences, learner);
const practice = new Practice(preferences, learner, list, comparison, new Recorder(webcam));
const drills = new DrillDialog();
const classroom = new ClassDialog();
const ownText = byId<HTMLInputElement>("own-text");
let lesson: Lesson | undefined;

function choose(text: string | undefined, drilled?: string[]): void {
  practice.choose(text, drilled);
  byId("prompt").scrollIntoView({ block: "nearest" });
}

function openDrill(drill: Drill): void {
  comparison.stop();
  if (lesson) drills.open(drill, lesson, courses.course);
}

function draw(milliseconds: number): void {
  requestAnimationFrame(draw);
  comparison.draw(milliseconds / 1000);
}

courses.onLesson = (opened, course) => {
  lesson = opened;
  practice.open(opened, course);
  progress.open(course, opened.drills);
};
list.onChoose = progress.onChoose = choose;
marks.tipCard.onDrill = progress.onDrill = openDrill;
drills.onSayBoth = (text, sounds) => {
  choose(text, sounds);
  byId("record").focus();
};
progress.onAttempts = (attempts) => list.showAttempts(attempts);
practice.onAttempt = learner.onAccess = () => progress.refresh();
learner.onLeave = () => {
  practice.clear();
  progress.clear();
};
preferences.plain.addEventListener("change", () => {
  marks.setPlain(preferences.isPlain);
  progress.refresh();
});

byId("own").addEventListener("submit", (event) => {
  event.preventDefault();
  const text = tidy(ownText.value);
  if (text) choose(text);
});
byId("free").addEventListener("click", () => choose(undefined));
byId("record").addEventListener("click", () => practice.toggleRecording());
byId("teacher").addEventListener("click", () => classroom.open(courses.course.lang));
for (const button of document.querySelectorAll("dialog .closes")) {
  button.addEventListener("click", () => button.closest("dialog")?.close());
}

const openFirst = (files: File[]) => practice.openFile(files.find(isRecording) ?? (files[0] as File));
acceptChoice(byId("open"), byId("picker"), openFirst);
acceptDrops(byId("drop-hint"), openFirst);

preferences.applyLanguage();
marks.setPlain(preferences.isPlain);
courses.open();
requestAnimationFrame(draw);
