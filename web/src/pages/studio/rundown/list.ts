import type { StudioLink } from "../../../studio/link";
import type { Item, Show } from "../../../studio/show";
import { byId, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import { addUsualKeys, needsRundown } from "../desk/offered";
import type { Selection } from "../desk/selection";
import type { Editor } from "../editing/editor";
import { iconButton } from "../rows";
import { ItemRow } from "./item-row";
import { clockOf, itemsOf, newItem } from "./items";

const LIMITS = { items: 200, letters: 5000 };
const TOO_MUCH = `A rundown holds ${LIMITS.items} items of up to ${LIMITS.letters} characters. Add fewer, or shorter ones.`;
const DRAGGED = "application/x-rundown-item";

/** The Rundown tab: it adds, edits, reorders and deletes the show's items. */
export class RundownList {
  private readonly list = byId("items");
  private readonly notice = new Notice();
  private readonly rows: ItemRow[] = [];
  /** This includes changes that are still on their way to the server. */
  private items: Item[] = [];
  private open: number | undefined;

  constructor(
    private readonly link: StudioLink,
    private readonly editor: Editor,
    private readonly selection: Selection,
  ) {
    editor.onShow.add((show) => this.take(show));
    link.on("settings", () => this.show());
    let shownNext: number | null = null;
    link.on("status", ({ rundown }) => {
      for (const row of this.rows) row.light(rundown);
      // The list must not move under a field that is being typed in.
      if (rundown.next && rundown.next !== shownNext && this.open === undefined) this.reveal(rundown.next - 1);
      shownNext = rundown.next;
    });
    this.acceptLines();
    this.acceptDrags();
  }

  addRecording(recording: string): void {
    this.add([newItem(this.selection.character, { recording })]);
  }

  /** The buttons beside a stored recording. */
  controlsOf(recording: string): Node[] {
    const play = () =>
      this.link.send("command", { action: "play", value: recording, character: this.selection.character });
    return [
      iconButton("plus", `Add ${recording} to the rundown`, () => this.addRecording(recording)),
      iconButton("play", `Play ${recording} now`, play),
    ];
  }

  private add(items: Item[]): boolean {
    const fits =
      this.items.length + items.length <= LIMITS.items && items.every((it) => it.text.length <= LIMITS.letters);
    this.notice.set(!fits && TOO_MUCH);
    if (!fits || items.length === 0) return false;
    if (this.items.length === 0) addUsualKeys(this.link, this.editor, needsRundown);
    this.save([...this.items, ...items]);
    this.reveal(this.items.length - 1);
    return true;
  }

  private save(items: Item[]): void {
    this.items = items;
    this.editor.set("rundown", items);
    this.show();
  }

  private move(from: number, to: number): void {
    const [item, opened] = [this.items[from], this.items[this.open ?? -1]];
    if (!item || to === from || to < 0 || to >= this.items.length) return;
    const items = this.items.filter((_, at) => at !== from);
    items.splice(to, 0, item);
    this.open = opened && items.indexOf(opened);
    this.save(items);
  }

  /** Another desk may have moved the item that is open here. */
  private take({ rundown }: Show): void {
    const opened = JSON.stringify(this.items[this.open ?? -1]);
    if (this.open !== undefined && JSON.stringify(rundown[this.open]) !== opened) {
      const moved = rundown.findIndex((item) => JSON.stringify(item) === opened);
      this.open = moved >= 0 ? moved : rundown.length === this.items.length ? this.open : undefined;
    }
    this.items = rundown;
    this.show();
  }

  private show(): void {
    const { items, rows } = this;
    const { settings, status } = this.link;
    if (!settings) return;
    for (const row of rows.splice(items.length)) row.element.remove();
    while (rows.length < items.length) rows.push(this.row(rows.length));
    items.forEach((item, at) => {
      const isSaved = JSON.stringify(item) === JSON.stringify(settings.show.rundown[at]);
      rows[at]?.show(item, isSaved ? settings.readiness[at] : undefined, settings, at === this.open);
      if (status) rows[at]?.light(status.rundown);
    });
    const ready = settings.readiness.filter(({ state }) => state === "ready");
    const length = clockOf(ready.reduce((sum, { seconds }) => sum + (seconds ?? 0), 0));
    const count = ready.length === items.length ? "All ready" : `${ready.length} of ${items.length} ready`;
    setText(byId("rundown-total"), items.length > 0 ? `${count} · ${length}` : "");
    byId("rundown-hint").hidden = items.length > 0;
  }

  private row(at: number): ItemRow {
    const row = new ItemRow(at + 1, {
      command: (action) => this.link.send("command", { action, value: String(at + 1) }),
      toggle: () => {
        this.open = this.open === at ? undefined : at;
        this.show();
        this.reveal(at);
      },
      change: (fields) => this.save(this.items.map((item, index) => (index === at ? { ...item, ...fields } : item))),
      move: (by) => {
        this.move(at, at + by);
        this.rows[at + by]?.focus(by < 0 ? "up" : "down");
      },
      remove: () => {
        this.open = undefined;
        this.save(this.items.filter((_, index) => index !== at));
      },
    });
    this.list.append(row.element);
    return row;
  }

  /** Only the panel scrolls, since on a narrow screen the page would lose the preview. */
  private reveal(at: number): void {
    const panel = byId("rundown");
    const [row, view] = [this.rows[at]?.element.getBoundingClientRect(), panel.getBoundingClientRect()];
    if (row) panel.scrollTop += Math.min(row.top - view.top, Math.max(row.bottom - view.bottom, 0));
  }

  private acceptLines(): void {
    const [form, text] = [byId<HTMLFormElement>("new-item"), byId<HTMLTextAreaElement>("new-line")];
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const show = this.link.settings?.show;
      if (show && this.add(itemsOf(text.value, show, this.selection.character))) text.value = "";
      else text.focus();
    });
    text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      form.requestSubmit();
    });
  }

  private acceptDrags(): void {
    const { list } = this;
    const indexOf = ({ target }: Event) => this.rows.findIndex(({ element }) => element.contains(target as Node));
    const mark = (at: number, side: string) => {
      for (const [index, { element }] of this.rows.entries()) element.dataset.drop = index === at ? side : "";
    };
    let from = -1;
    list.addEventListener("dragstart", (event) => {
      if (!(event.target as HTMLElement).draggable) return;
      from = indexOf(event);
      event.dataTransfer?.setData(DRAGGED, String(from));
    });
    list.addEventListener("dragover", (event) => {
      if (from < 0) return;
      event.preventDefault();
      mark(indexOf(event), indexOf(event) > from ? "after" : "before");
    });
    list.addEventListener("drop", (event) => from >= 0 && this.move(from, indexOf(event)));
    list.addEventListener("dragend", () => {
      from = -1;
      mark(-1, "");
    });
  }
}
