import { request } from "../../api/requests";
import { confirmDeletion, type Used } from "../../api/uses";
import type { Link } from "../../studio/link";
import { byId, make, makeButton } from "../../ui/dom";
import type { Notice } from "../../ui/notice";

/** The shows, motions and pictures that the server keeps: opening, copying and deleting them. */
export function showShelves(link: Link, notice: Notice): void {
  const menu = byId<HTMLSelectElement>("shows");
  const copyName = byId<HTMLInputElement>("copy-name");
  const ask = (method: string, path: string, query = {}) => {
    return request(`api/studio/${path}`, query, { method }).catch((error) => {
      notice.show(error);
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
      const button = makeButton("button quiet round", remove, make("i", "icon close"));
      button.ariaLabel = `Delete ${name}`;
      return make("li", "", make("span", "one-line", name), name === inUse ? make("span", "hint", "In use") : button);
    });
    byId(id).replaceChildren(...rows);
  };

  let shown = "";
  link.on("settings", ({ name, shows, own_motions: motions, pictures, show: { picture } }) => {
    const background = picture.source === "file" ? picture.file : undefined;
    const key = JSON.stringify([name, shows, motions, pictures, background]);
    if (key === shown) return;
    shown = key;
    menu.replaceChildren(...shows.map((show) => new Option(show, show, false, show === name)));
    list("show-list", "shows", shows, name);
    list("motion-list", "motions", motions);
    list("picture-list", "pictures", pictures, background);
  });
  menu.addEventListener("change", () => {
    ask("POST", `shows/${encodeURIComponent(menu.value)}/open`);
    // A letter that is not bound would otherwise open the show that starts with it.
    menu.blur();
  });
  byId("copy").addEventListener("submit", (event) => {
    event.preventDefault();
    ask("POST", "shows", { name: copyName.value });
    copyName.value = "";
    copyName.blur();
  });
}
