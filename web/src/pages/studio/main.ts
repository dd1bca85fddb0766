import { StudioLink } from "../../studio/link";
import { Program } from "../../studio/program";
import { byId, chosenIn } from "../../ui/dom";
import { Notice } from "../../ui/notice";
import { setUpCaptions } from "./captions/panel";
import { Bindings } from "./desk/bindings";
import { showCastButtons } from "./desk/cast-buttons";
import { Indicators } from "./desk/indicators";
import { Inputs } from "./desk/inputs";
import { hasLayout } from "./desk/names";
import { Pads } from "./desk/pads";
import { showReadouts } from "./desk/readouts";
import { setUpRecording } from "./desk/recording";
import { Selection } from "./desk/selection";
import { showServerNotices } from "./desk/server-notices";
import { setUpColours } from "./editing/colours";
import { Editor } from "./editing/editor";
import { Form } from "./editing/form";
import { Guides } from "./editing/guides";
import { showLibrary } from "./editing/library";
import { lightOf } from "./editing/light-match";
import { Menus } from "./editing/menus";
import { setUpPlacing } from "./editing/placing";
import { setUpSecondCharacter } from "./editing/second-character";
import { Undo } from "./editing/undo";
import { acceptUploads } from "./editing/uploads";
import { RundownList } from "./rundown/list";
import { showTransport } from "./rundown/transport";
import { showEmotions } from "./sound/emotions";
import { Microphones } from "./sound/microphones";
import { Speakers } from "./sound/speakers";

await hasLayout;
const link = new StudioLink("desk");
const listen = byId("listen");
const program = new Program(
  byId("preview"),
  link,
  // With no program open, a typed line would be heard nowhere.
  ({ isLine }) => listen.ariaPressed === "true" || (isLine && link.status?.programs.length === 0),
  ({ output }) => output,
);
const editor = new Editor(link);
const selection = new Selection(link);
const form = new Form(byId("setup"), editor, selection);
const menus = new Menus(link, form);
const voice = new Microphones(link, selection);
const guides = new Guides(link, program);
const speakers = new Speakers(link, editor, form, selection);
const rundown = new RundownList(link, editor, selection);
new Pads(link, selection);
new Bindings(link, editor, new Inputs(link, selection));
new Undo(link, editor);
new Indicators(link, program, voice);
showCastButtons(link, selection);
showTransport(link);
showEmotions(link, speakers, voice, selection);
showReadouts(link);
showLibrary(link, (name) => rundown.controlsOf(name));
showServerNotices(link);
acceptUploads(editor, speakers, selection, rundown);
setUpSecondCharacter(link, editor, selection);
setUpColours(editor, selection);
setUpRecording(link, program);
setUpCaptions(link, program, editor, form);
voice.onOpen = () => menus.listDevices();

link.on("state", (state) => {
  for (const id of ["console", "setup", "shows"]) byId<HTMLFieldSetElement>(id).disabled = state !== "online";
});

function showTab(): void {
  const tab = chosenIn(byId("tabs"));
  for (const panel of document.querySelectorAll<HTMLElement>(".panel")) panel.hidden = panel.id !== tab;
  guides.showFor(tab);
}
showTab();
byId("tabs").addEventListener("change", showTab);
if (program.mixer) setUpPlacing(link, program.mixer.camera, editor, selection);
listen.addEventListener("click", () => {
  listen.ariaPressed = String(listen.ariaPressed !== "true");
});
byId("clear-zoom").addEventListener("click", () => editor.set("tracking.zoom_table", null));
const matchNotice = new Notice();
link.on("settings", ({ show }) => show.picture.source === "set" || matchNotice.clear());
byId("match").addEventListener("click", () => {
  const picture = program.feed?.element;
  if (!picture) return matchNotice.show("There is no picture to match. Choose a camera, a video or a still first.");
  matchNotice.clear();
  for (const [name, value] of Object.entries(lightOf(picture))) editor.set(`light.${name}`, value);
});
