import type { StudioLink } from "../../../studio/link";
import { CalibrationGuide } from "../../../style/guide";
import { HistoryPlot } from "../../../style/history-plot";
import { byId } from "../../../ui/dom";
import type { Selection } from "../desk/selection";
import type { Microphones } from "./microphones";
import type { Speakers } from "./speakers";

/** The plot of the emotions that the face shows, and the calibration of the actor's voice. */
export function showEmotions(link: StudioLink, speakers: Speakers, voice: Microphones, selection: Selection): void {
  const [plot, guide] = [new HistoryPlot(), new CalibrationGuide(voice, (speaker) => speakers.choose(speaker))];
  byId("style-plot").replaceWith(plot.element);
  document.body.append(guide.dialog);
  link.on("status", () => {
    plot.style = selection.status?.style ?? {};
  });
  byId("calibrate").addEventListener("click", () => guide.open());
}
