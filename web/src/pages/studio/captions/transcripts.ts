import { request } from "../../../api/requests";
import type { StudioLink } from "../../../studio/link";
import type { Program } from "../../../studio/program";
import { byId, make } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { Notice } from "../../../ui/notice";
import { iconButton, row } from "../rows";

/** The part of a transcript that a recording covers, in seconds from the transcript's start. */
interface Take {
  since: number;
  name: string;
  from: number;
  to?: number;
}

const ROUTE = "api/studio/transcripts";

/** The transcripts that the server keeps, each of which can be saved as subtitles. */
export function showTranscripts(link: StudioLink, program: Program): void {
  const notice = new Notice();
  const format = byId<HTMLSelectElement>("subtitle-format");
  const timecode = byId("subtitle-timecode");
  let current: string | undefined;
  let take: Take | undefined;
  let wasRecording = false;

  const saver = (label: string, name: string, span = {}) => {
    const save = async () => {
      const query = { ...span, timecode: timecode.querySelector("input")?.value.trim() ?? "" };
      const response = await request(`${ROUTE}/${encodeURIComponent(name)}/${format.value}`, query);
      saveFile(await response.blob(), `${name}${"from" in span ? " take" : ""}.${format.value}`);
    };
    return iconButton("download", `Save the subtitles of ${label}`, () => notice.attempt(save));
  };
  const refresh = async (method = "GET", path = "") => {
    const { transcripts } = await (await request(ROUTE + path, {}, { method })).json();
    const rows = (transcripts as { name: string }[]).map(({ name }) => {
      const remove = () =>
        confirm(`Delete “${name}” for good?`) &&
        notice.attempt(() => refresh("DELETE", `/${encodeURIComponent(name)}`));
      return name === current
        ? row(name, make("span", "hint", "On air"), saver(name, name))
        : row(name, iconButton("close", `Delete ${name}`, remove), saver(name, name));
    });
    if (take?.name && take.to !== undefined) {
      rows.unshift(row("The last recording", saver("the last recording", take.name, { from: take.from, to: take.to })));
    }
    byId("transcript-list").replaceChildren(...rows);
  };
  // A lost server has its own alarm.
  const update = () => refresh().catch(() => {});

  link.on("status", ({ captions: { transcript } }) => {
    if (take && take.since === transcript?.since) take.name = transcript.name;
    if ((transcript?.name ?? "") === current) return;
    current = transcript?.name ?? "";
    update();
  });
  link.on("moment", ({ time }) => {
    if (program.isRecording === wasRecording) return;
    wasRecording = program.isRecording;
    const transcript = link.status?.captions.transcript;
    if (wasRecording) take = transcript ? { ...transcript, from: time - transcript.since } : undefined;
    else if (take) take.to = time - take.since;
    update();
  });
  format.addEventListener("change", () => {
    timecode.hidden = format.value !== "stl";
  });
  byId("new-transcript").addEventListener("click", () => notice.attempt(() => request(ROUTE, {}, { method: "POST" })));
}
