import { request } from "../../../api/requests";
import { listCharacters } from "../../../characters/client";
import { listDevices } from "../../../studio/devices";
import type { StudioLink } from "../../../studio/link";
import { byId, setText } from "../../../ui/dom";
import { poll } from "../../../ui/poll";
import type { Form } from "./form";

/** Keeps the menus' choices up to date. */
export class Menus {
  constructor(
    link: StudioLink,
    private readonly form: Form,
  ) {
    this.listDevices();
    navigator.mediaDevices?.addEventListener("devicechange", () => this.listDevices());
    // A browser names its cameras only once one has been allowed.
    for (const type of ["pointerenter", "focus"]) byId("cameras").addEventListener(type, () => this.listDevices());
    poll(() => this.listCharacters());
    let [character, source] = ["", ""];
    link.on("settings", ({ show, pictures }) => {
      form.setChoices(byId("pictures"), [["", "None"], ...pictures.map((name) => [name, name] as const)]);
      const rows = show.tracking.zoom_table?.rows.length;
      setText(byId("zoom-rows"), rows ? `${rows} ${rows === 1 ? "row" : "rows"}` : "None");
      byId("clear-zoom").hidden = !rows;
      // Without a server there is an alarm already.
      const cast = `${show.character} ${show.second.character}`;
      if (cast !== character) this.listCharacters().catch(() => {});
      if (show.tracking.source === "serial" && source !== "serial") this.listSerialPorts().catch(() => {});
      [character, source] = [cast, show.tracking.source];
    });
  }

  async listDevices(): Promise<void> {
    for (const [id, kind] of [["microphones", "audioinput"] as const, ["cameras", "videoinput"] as const]) {
      const labels = [...(await listDevices(kind)).keys()];
      this.form.setChoices(byId(id), [["", "The system’s default"], ...labels.map((label) => [label, label] as const)]);
    }
  }

  private async listCharacters(): Promise<void> {
    const choices = (await listCharacters()).map(({ id, name, problem }) => {
      return [id, problem ? `${name} (cannot speak)` : name] as const;
    });
    this.form.setChoices(byId("characters"), choices);
  }

  private async listSerialPorts(): Promise<void> {
    const { ports } = await (await request("api/studio/serial-ports", {})).json();
    byId("serial-ports").replaceChildren(...ports.map((port: string) => new Option(port)));
  }
}
