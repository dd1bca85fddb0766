import { RequestError, request } from "../../../api/requests";
import type { StudioLink } from "../../../studio/link";
import type { Settings, Show } from "../../../studio/show";
import { Notice } from "../../../ui/notice";
import { explained } from "./setting-errors";

type Tree = Record<string, unknown>;

const NOT_SAVED = 507;

export function settingAt(show: Show, path: string): unknown {
  return path.split(".").reduce<unknown>((part, key) => (part as Tree | null)?.[key], show);
}

/** Sends changes of the show to the server, one request at a time, so that a dragged slider ends on its last value. */
export class Editor {
  /** Called with the show as it now is, except while the operator's own changes are on their way. */
  readonly onShow = new Set<(show: Show) => void>();
  /** Called before each change that `set` makes. */
  onSet: (path: string) => void = () => {};
  private readonly notice = new Notice();
  private waiting: Tree | undefined;
  private isSending = false;

  constructor(private readonly link: StudioLink) {
    link.on("settings", ({ show }) => this.isSending || this.announce(show));
  }

  /** `path` is like "light.fill". Null gives the setting its default. */
  set(path: string, value: unknown): void {
    this.onSet(path);
    const keys = path.split(".");
    const last = keys.pop() as string;
    this.waiting ??= {};
    let part = this.waiting;
    for (const key of keys) {
      part[key] ??= {};
      part = part[key] as Tree;
    }
    part[last] = value;
    if (!this.isSending) this.send();
  }

  private async send(): Promise<void> {
    this.isSending = true;
    // Settings that are changed together travel together.
    await Promise.resolve();
    let answer: Settings | undefined;
    while (this.waiting) {
      const body = JSON.stringify(this.waiting);
      this.waiting = undefined;
      try {
        answer = await (await request("api/studio/show", {}, { method: "PATCH", body })).json();
        this.notice.clear();
      } catch (error) {
        answer = undefined;
        // A show that could not be saved has an alarm of its own.
        if (!(error instanceof RequestError && error.status === NOT_SAVED)) this.notice.show(explained(error));
        else this.notice.clear();
      }
    }
    this.isSending = false;
    // Another desk's change may have arrived since.
    const told = this.link.settings;
    const show = (answer && answer.revision > (told?.revision ?? 0) ? answer : told)?.show;
    if (show) this.announce(show);
  }

  private announce(show: Show): void {
    for (const listener of this.onShow) listener(show);
  }
}
