import type { Link } from "../../studio/link";
import { Guide } from "../../style/guide";
import { HistoryPlot } from "../../style/history-plot";
import { byId } from "../../ui/dom";
import type { Speakers } from "./speakers";
import type { Voice } from "./voice";

/** The plot of the emotions that the face shows, and the calibration of the actor's voice. */
export function showFeeling(link: Link, speakers: Speakers, voice: Voice): void {
  const [plot, guide] = [new HistoryPlot(), new Guide(voice, (speaker) => speakers.choose(speaker))];
  byId("style-plot").replaceWith(plot.element);
  document.body.append(guide.dialog);
  link.on("status", ({ style }) => {
    plot.style = style;
  });
  byId("calibrate").addEventListener("click", () => guide.open());
}
