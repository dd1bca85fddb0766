import { overlayCaptions } from "../../studio/captions/overlay";
import { StudioLink } from "../../studio/link";
import { Program } from "../../studio/program";
import type { Picture } from "../../studio/show";
import { byId } from "../../ui/dom";

const REPORT_MILLISECONDS = 500;

const query = new URLSearchParams(location.search);
const chosen = (["composite", "transparent", "key"] as const).find((output) => output === query.get("output"));
const outputOf = (picture: Picture) => chosen ?? picture.output;

const link = new StudioLink("program");
const program = new Program(
  byId("program"),
  link,
  ({ isLine }, show) => query.get("sound") !== "off" && (isLine || show.voice.pass_through),
  outputOf,
);

const captions = query.get("captions");
if (program.mixer) overlayCaptions(link, program.mixer, captions ? captions !== "off" : undefined);

link.on("settings", ({ show: { picture } }) => {
  const margins = { composite: "black", transparent: "transparent", key: picture.key_colour };
  document.documentElement.style.background = margins[outputOf(picture)];
});
setInterval(() => link.send("report", program.report), REPORT_MILLISECONDS);
addEventListener("dblclick", () => {
  if (document.fullscreenElement) document.exitFullscreen();
  else document.documentElement.requestFullscreen();
});
