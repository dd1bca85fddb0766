import { type ExportFormat, exportTrack, listFormats } from "../../../api/exports";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { stemOf } from "../../../ui/files/kinds";
import { Notice } from "../../../ui/notice";
import type { Result } from "../sources/source";

// A format that is not here is listed under its own name.
const LABELS: Record<string, string> = {
  json: "Track",
  textgrid: "Praat TextGrid",
  srt: "SubRip captions",
  vtt: "WebVTT captions",
  ttml: "EBU-TT-D subtitles",
  stl: "EBU STL subtitles",
  "livelink-csv": "Live Link Face take",
  glb: "Animated character",
  "glb-clip": "Animation only, as glTF",
  "unity-anim": "Unity animation clip",
  "rhubarb-tsv": "Rhubarb cues, as text",
  "rhubarb-xml": "Rhubarb cues, as XML",
  "rhubarb-json": "Rhubarb cues, as JSON",
  "rhubarb-dat": "Rhubarb cues, for Moho",
};

/** The Download menu, which offers the open track in each format that the server writes. */
export class Downloads {
  private readonly sheet = byId("downloads");
  private readonly buttons = [...document.querySelectorAll<HTMLButtonElement>(".download-button")];
  private readonly notice = new Notice();
  private result: Result | undefined;

  /** `character` gives the id of the one on stage. */
  constructor(private readonly character: () => string | undefined) {
    this.sheet.addEventListener("toggle", () => this.isOpen && this.notice.attempt(() => this.list()));
  }

  /** Call it once a picture. */
  update(result: Result | undefined): void {
    const isOther = result?.name !== this.result?.name || result?.hasWords !== this.result?.hasWords;
    this.result = result;
    if (!isOther) return;
    for (const button of this.buttons) button.hidden = !result;
    this.notice.clear();
    if (this.isOpen) this.sheet.hidePopover();
  }

  private get isOpen(): boolean {
    return this.sheet.matches(":popover-open");
  }

  private async list(): Promise<void> {
    const formats = await listFormats();
    if (!this.result) return;
    const { name, hasWords, audio } = this.result;
    const rows = formats.map((format) => {
      const row = this.row(LABELS[format.name] ?? format.name, format.suffix, (result) => this.export(result, format));
      return Object.assign(row, { disabled: format.needs_words && !hasWords });
    });
    if (audio) rows.unshift(this.row("Sound", ".wav", async () => this.result?.audio?.() ?? audio()));
    setText(byId("downloads-name"), name);
    byId("download-list").replaceChildren(...rows);
    byId("downloads-note").hidden = hasWords;
  }

  private row(label: string, suffix: string, produce: (result: Result) => Promise<Blob>): HTMLButtonElement {
    const download = async () => {
      const { result } = this;
      if (!result || row.ariaBusy) return;
      row.ariaBusy = "true";
      await this.notice.attempt(async () => saveFile(await produce(result), stemOf(result.name) + suffix));
      row.ariaBusy = null;
    };
    const row = makeButton("export", download, label, make("span", "spinner"), make("span", "suffix", suffix));
    return row;
  }

  private async export({ name, track }: Result, format: ExportFormat): Promise<Blob> {
    const query = { name, character: this.character() ?? "default" };
    const { file, warning } = await exportTrack(await track(), format.name, query);
    this.notice.set(warning);
    return file;
  }
}
