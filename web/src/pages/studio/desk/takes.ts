import { filmOf, listTakes, putTake, removeTake, type Take } from "../../../studio/recording/take-store";
import { byId, make } from "../../../ui/dom";
import { saveFile } from "../../../ui/files/dialogs";
import { Notice } from "../../../ui/notice";
import { poll } from "../../../ui/poll";
import { iconButton, row } from "../rows";

/** The takes that this browser keeps: each that was cut short, and the latest that was downloaded. */
export class Takes {
  /** The one that this page is recording. */
  current: Take | undefined;
  private readonly notice = new Notice();
  private readonly cutShortNotice = new Notice();
  private shown = "";

  constructor() {
    poll(() => this.refresh());
  }

  async download(take: Take, film: Blob): Promise<void> {
    this.notice.clear();
    if (film.size === 0) {
      this.notice.show("Nothing was recorded. Try again, at a lower resolution or in another browser.");
      return removeTake(take).catch(() => {});
    }
    const whole = await import("../../../studio/recording/remux")
      .then(({ remux }) => remux(film))
      .catch((error) => console.warn(error));
    saveFile(whole ?? film, take.name);
    if (!whole) this.notice.show(`${take.name}: is saved without an index, so some players cannot seek in it.`);
    // A download can still be cancelled, so its take stays until the next one.
    await this.keepAsLatest(take).catch(console.warn);
  }

  async refresh(): Promise<void> {
    const takes = (await listTakes()).filter(({ id }) => id !== this.current?.id);
    if (JSON.stringify(takes) === this.shown) return;
    this.shown = JSON.stringify(takes);
    byId("take-list").replaceChildren(...takes.map((take) => this.row(take)));
    byId("takes").hidden = takes.length === 0;
    const cutShort = takes.findLast(({ isDownloaded }) => !isDownloaded);
    if (!cutShort) return this.cutShortNotice.clear();
    const action = { label: "Download", act: () => this.fetch(cutShort) };
    this.cutShortNotice.show(`A page closed while it recorded “${cutShort.name}”. The take was kept.`, action);
  }

  private async keepAsLatest(take: Take): Promise<void> {
    const earlier = (await listTakes()).filter(({ id, isDownloaded }) => isDownloaded && id < take.id);
    await putTake({ ...take, isDownloaded: true });
    for (const other of earlier) await removeTake(other);
  }

  private row(take: Take): HTMLElement {
    const remove = () => confirm(`Delete “${take.name}” for good?`) && this.change(() => removeTake(take));
    return row(
      take.name,
      ...(take.isDownloaded ? [] : [make("span", "hint", "Cut short")]),
      iconButton("download", `Download ${take.name}`, () => this.fetch(take)),
      iconButton("close", `Delete ${take.name}`, remove),
    );
  }

  private fetch(take: Take): Promise<void> {
    return this.change(async () => this.download(take, await filmOf(take)));
  }

  private async change(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      await this.refresh();
    } catch {
      this.notice.show("The browser cannot reach its stored takes. Reload the page, and try again.");
    }
  }
}
