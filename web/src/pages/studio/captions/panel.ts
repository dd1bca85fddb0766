import { type CaptionStatus, feedsOf } from "../../../studio/captions/messages";
import { overlayCaptions } from "../../../studio/captions/overlay";
import type { StudioLink } from "../../../studio/link";
import type { Program } from "../../../studio/program";
import { byId, make, setText } from "../../../ui/dom";
import { inPageWords } from "../../../ui/wording";
import { addUsualKeys } from "../desk/offered";
import type { Editor } from "../editing/editor";
import type { Form } from "../editing/form";
import { row } from "../rows";
import { showLog } from "./log";
import { showTranscripts } from "./transcripts";

// The most used of Whisper's languages that put spaces between words. A show's file may name any other.
const LANGUAGES =
  "ar bg ca cs cy da de el en es et eu fi fr gl he hi hr hu id it ko lt lv nl no pl pt ro ru sk sl sr sv tr uk vi";

/** The desk's Captions tab, and the captions on its preview. */
export function setUpCaptions(link: StudioLink, program: Program, editor: Editor, form: Form): void {
  if (program.mixer) overlayCaptions(link, program.mixer);
  showLog(link);
  showTranscripts(link, program);
  setUpModels(link, editor);

  const names = new Intl.DisplayNames("en", { type: "language" });
  const languages = LANGUAGES.split(" ").map((code) => [code, names.of(code) ?? code] as const);
  languages.sort(([, one], [, other]) => one.localeCompare(other));
  form.setChoices(byId("caption-lang"), languages);
  form.setChoices(byId("caption-second-lang"), [["", "No other"], ...languages]);
  byId("blank").addEventListener("click", () => link.send("command", { action: "captions", value: "blank" }));
  byId("caption-switch").addEventListener("change", () => addUsualKeys(link, editor, (it) => it.action === "captions"));
  link.on("settings", ({ show: { captions } }) => {
    byId("monitor").classList.toggle("has-low-captions", captions.enabled && captions.place === "bottom");
  });

  let shown = "";
  link.on("status", ({ captions }) => {
    const key = JSON.stringify(captions);
    if (key !== shown) showStatus(captions);
    shown = key;
  });
}

function setUpModels(link: StudioLink, editor: Editor): void {
  const [menu, own] = [byId<HTMLSelectElement>("caption-model"), byId("caption-own-model")];
  let shown = "";
  link.on("settings", ({ show: { captions } }) => {
    if (captions.model === shown) return;
    menu.value = shown = captions.model;
    own.hidden = menu.selectedIndex >= 0;
    if (!own.hidden) menu.value = "";
  });
  menu.addEventListener("change", () => {
    own.hidden = menu.value !== "";
    if (own.hidden) editor.set("captions.model", menu.value);
    else own.querySelector("input")?.select();
  });
}

function showStatus(status: CaptionStatus): void {
  const { state, problem, download, skips } = status;
  const [done, total] = download.map((bytes) => Math.round(bytes / 1e6)) as [number, number];
  const skipped = skips ? ` Speech was skipped ${skips === 1 ? "once" : `${skips} times`}.` : "";
  const texts: Record<typeof state, string> = {
    off: "",
    downloading: `The model is being downloaded, which happens once${total ? `: ${done} of ${total} MB` : ""}.`,
    loading: "The model is being loaded.",
    live: `Click a row to blank it.${skipped}`,
    behind: `This machine cannot keep up.${skipped}`,
    failed: `${inPageWords(problem)} Typed lines are still captioned.`,
  };
  setText(byId("caption-state"), texts[state]);
  const bar = byId<HTMLProgressElement>("caption-download");
  Object.assign(bar, { hidden: state !== "downloading", value: total ? done / total : 0 });
  const feeds = feedsOf(status).map((feed) => row(feed.name, make("span", "hint", feed.problem || feed.state)));
  byId("caption-feeds").replaceChildren(...feeds);
}
