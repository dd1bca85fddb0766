import { make, makeButton } from "../../ui/dom";

/** A line of one of the desk's lists of files. */
export function row(name: string, ...controls: Node[]): HTMLElement {
  return make("li", "", Object.assign(make("span", "one-line", name), { title: name }), ...controls);
}

export function iconButton(
  icon: "close" | "download" | "edit" | "play" | "plus",
  label: string,
  onClick: () => void,
): HTMLElement {
  const button = makeButton("button quiet round", onClick, make("i", `icon ${icon}`));
  return Object.assign(button, { ariaLabel: label, title: label });
}
