// Adds a row of sections to a page, for the manual's picture and for tests.
import { Section } from "../../../web/src/tract/section";

window.addSections = (title, postures, entries) => {
  const heading = Object.assign(document.createElement("h2"), { textContent: title });
  const row = document.createElement("main");
  for (const phones of entries) {
    const section = new Section((cue) => cue);
    section.showPhones(postures, ...phones);
    row.append(section.element);
  }
  document.body.append(heading, row);
};
