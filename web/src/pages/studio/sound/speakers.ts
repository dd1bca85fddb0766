import { type AddedSpeaker, fetchSpeaker, listSpeakers, removeSpeaker } from "../../../api/speakers";
import { confirmDeletion } from "../../../api/uses";
import type { StudioLink } from "../../../studio/link";
import { CHARACTERS, castOf } from "../../../studio/show";
import { OutdatedNotice } from "../../../style/outdated-notice";
import { byId } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { Notice } from "../../../ui/notice";
import { poll } from "../../../ui/poll";
import { pathFor, type Selection } from "../desk/selection";
import type { Editor } from "../editing/editor";
import type { Form } from "../editing/form";
import { iconButton, row } from "../rows";

/** The server's profiles: the Speaker menu, and the list that exports and deletes them. */
export class Speakers {
  private readonly notice = new Notice();
  private readonly outdated = new OutdatedNotice();
  private shown = "";

  constructor(
    private readonly link: StudioLink,
    private readonly editor: Editor,
    private readonly form: Form,
    private readonly selection: Selection,
  ) {
    poll(() => this.refresh());
    selection.follow(() => this.outdated.follow(selection.part?.voice.speaker ?? ""));
  }

  choose({ name }: AddedSpeaker): void {
    this.outdated.reset();
    this.editor.set(this.selection.path("voice.speaker"), name);
    this.notice.attempt(() => this.refresh());
  }

  private async refresh(): Promise<void> {
    const names = await listSpeakers();
    if (JSON.stringify(names) === this.shown) return;
    this.shown = JSON.stringify(names);
    this.form.setChoices(byId("speakers"), [["", "Any voice"], ...names.map((name) => [name, name] as const)]);
    byId("speaker-list").replaceChildren(...names.map((name) => this.row(name)));
  }

  private row(name: string): HTMLElement {
    const download = async () => saveFile(await fetchSpeaker(name), `${name}.json`);
    return row(
      name,
      iconButton("download", `Export ${name}`, () => this.notice.attempt(download)),
      iconButton("close", `Delete ${name}`, () => this.notice.attempt(() => this.remove(name))),
    );
  }

  private async remove(name: string): Promise<void> {
    if (!(await confirmDeletion(`Delete the profile “${name}” for good?`, "speakers", name))) return;
    await removeSpeaker(name);
    const cast = this.link.settings ? castOf(this.link.settings.show) : [];
    for (const character of CHARACTERS) {
      if (cast[character - 1]?.voice.speaker === name) this.editor.set(pathFor(character, "voice.speaker"), "");
    }
    await this.refresh();
  }
}
