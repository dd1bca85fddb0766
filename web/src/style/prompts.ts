import { byId } from "../ui/dom";

// The server fills this in from its list of languages.
const lists = [...byId<HTMLTemplateElement>("calibration-lines").content.querySelectorAll("ol")];

export const LANGUAGES = Object.fromEntries(lists.map((list) => [list.lang, list.title]));
export const LINES = Object.fromEntries(
  lists.map((list) => [list.lang, [...list.children].map((line) => line.textContent)]),
);

export const DIRECTIONS = new Map([
  ["neutral", "In your everyday presenting voice."],
  ["happy", "As if it were the best news of the week."],
  ["sad", "As if you had to break bad news to a friend."],
  ["angry", "As if you had said it three times already."],
  ["fear", "As if something were about to go badly wrong."],
  ["surprised", "As if you could hardly believe it."],
  ["disgust", "As if the thought turned your stomach."],
]);
