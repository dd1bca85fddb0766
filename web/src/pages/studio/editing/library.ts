import { request } from "../../../api/requests";
import { confirmDeletion, type Used } from "../../../api/uses";
import type { StudioLink } from "../../../studio/link";
import { byId, make } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import { iconButton, row } from "../rows";
import { explained } from "./setting-errors";

/** The shows, motions, pictures and recordings that the server keeps: opening, copying and deleting them. */
export function showLibrary(link: StudioLink, controlsOfRecording: (name: string) => Node[]): void {
  const notice = new Notice();
  const menu = byId<HTMLSelectElement>("shows");
  const copyName = byId<HTMLInputElement>("copy-name");
  const ask = (method: string, path: string, query = {}) => {
    notice.clear();
    return request(`api/studio/${path}`, query, { method }).catch((error) => {
      notice.show(explained(error, `${menu.value}.json`));
      menu.value = link.settings?.name ?? "";
    });
  };
  const list = (id: string, route: Used | "shows", names: string[], inUse?: string) => {
    const rows = names.map((name) => {
      const remove = async () => {
        const question = `Delete “${name}” for good?`;
        const isSure =
          route === "shows"
            ? confirm(question)
            : await confirmDeletion(question, route, name).catch((error) => notice.show(error));
        if (isSure) ask("DELETE", `${route}/${encodeURIComponent(name)}`);
      };
      const controls = route === "recordings" ? controlsOfRecording(name) : [];
      return row(
        name,
        ...controls,
        name === inUse ? make("span", "hint", "In use") : iconButton("close", `Delete ${name}`, remove),
      );
    });
    byId(id).replaceChildren(...rows);
  };

  let shown = "";
  link.on("settings", ({ name, shows, own_motions: motions, pictures, recordings, show: { picture } }) => {
    const background = picture.source === "file" ? picture.file : undefined;
    const key = JSON.stringify([name, shows, motions, pictures, recordings, background]);
    if (key === shown) return;
    shown = key;
    menu.replaceChildren(...shows.map((show) => new Option(show, show, false, show === name)));
    list("show-list", "shows", shows, name);
    list("motion-list", "motions", motions);
    list("recording-list", "recordings", recordings);
    list("picture-list", "pictures", pictures, background);
  });
  menu.addEventListener("change", () => {
    ask("POST", `shows/${encodeURIComponent(menu.value)}/open`);
  });
  byId("copy").addEventListener("submit", (event) => {
    event.preventDefault();
    ask("POST", "shows", { name: copyName.value });
    copyName.value = "";
    copyName.blur();
  });
}
