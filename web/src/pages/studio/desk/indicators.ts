import type { StudioLink } from "../../../studio/link";
import type { Program } from "../../../studio/program";
import { CHARACTERS, type Show, type Status, statusesOf } from "../../../studio/show";
import { CONNECTION_TEXTS } from "../../../ui/connection-texts";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { inPageWords } from "../../../ui/wording";
import type { Microphones } from "../sound/microphones";
import {
  captionIndicator,
  danger,
  type Indicator,
  type Level,
  pictureIndicator,
  programIndicator,
  trackingIndicator,
  voiceIndicator,
  warning,
} from "./lamp-states";
import { characterName } from "./names";

const UPDATE_MILLISECONDS = 100;
const LEVELS: Level[] = ["danger", "warning", "good"];
const UNKNOWN: Indicator = { level: "off", text: "–" };

/** The lamps above the preview, and the alarms across it. */
export class Indicators {
  private readonly title = document.title;
  private shown = "";

  constructor(
    private readonly link: StudioLink,
    private readonly program: Program,
    private readonly microphones: Microphones,
  ) {
    setInterval(() => this.update(), UPDATE_MILLISECONDS);
  }

  private update(): void {
    const { state, settings } = this.link;
    const { mixer, feed } = this.program;
    const [status, show] = [state === "online" ? this.link.status : undefined, settings?.show];
    const voices = status && show ? this.voiceIndicators(status, show) : [UNKNOWN];
    const worstLevel = LEVELS.find((level) => voices.some((voice) => voice.level === level)) ?? "off";
    const lamps: Record<string, Indicator> = {
      voice: { level: worstLevel, text: voices.map(({ text }) => text).join(" · ") },
      picture: show ? pictureIndicator(show, feed?.problem ?? "", feed?.element !== undefined) : UNKNOWN,
      tracking: status && show ? trackingIndicator(status, show) : UNKNOWN,
      captions: status ? captionIndicator(status.captions) : UNKNOWN,
      program: status ? programIndicator(status) : UNKNOWN,
    };
    const indicators = [...voices, ...Object.values(lamps)];
    if (state && state !== "online") indicators.unshift(danger("", "No server", CONNECTION_TEXTS[state].advice ?? ""));
    if (status?.unsaved)
      indicators.push(warning("", "Not saved", `Changes are on air, but not on disk: ${status.unsaved}.`));
    if (status?.osc.problem) indicators.push(warning("", "No OSC", status.osc.problem));
    if (mixer?.problem) indicators.push(danger("", "No character", mixer.problem));
    if (!mixer) indicators.push(warning("", "No preview", "Turn on graphics acceleration in this browser’s settings."));
    const isLoading =
      state === undefined || (state === "online" && mixer && (!show || mixer.isLoading) && !mixer.problem);

    const key = JSON.stringify([indicators, isLoading]);
    if (key === this.shown) return;
    this.shown = key;
    byId("loading").hidden = !isLoading;
    for (const [name, { level, text }] of Object.entries(lamps)) {
      byId(`${name}-lamp`).dataset.level = level;
      setText(byId(`${name}-lamp`).querySelector("strong") as Element, text);
    }
    const worst = indicators.find(({ level }) => level === "danger")?.alarm?.[0];
    byId("alarms").replaceChildren(
      ...indicators.flatMap((indicator) => (indicator.alarm ? [this.banner(indicator, indicator.alarm)] : [])),
    );
    byId("monitor").classList.toggle("alarmed", worst !== undefined);
    document.title = worst ? `⚠ ${worst} · ${this.title}` : this.title;
  }

  private voiceIndicators(status: Status, show: Show): Indicator[] {
    return CHARACTERS.flatMap((character) => {
      const [own, microphone] = [statusesOf(status)[character - 1], this.microphones.of(character)];
      if (!own) return [];
      const indicator = voiceIndicator(own, microphone.problem);
      if (indicator.text === "Lost") indicator.dismiss = () => microphone.dismiss();
      if (indicator.alarm && status.second)
        indicator.alarm[0] = `${characterName(show, character)}: ${indicator.alarm[0]}`;
      return indicator;
    });
  }

  private banner({ level, dismiss }: Indicator, [title, advice]: [string, string]): HTMLElement {
    const banner = make(
      "div",
      `alarm ${level}`,
      make("i", "icon alert"),
      make("strong", "", title),
      make("p", "", inPageWords(advice)),
    );
    if (dismiss) banner.append(makeButton("button", dismiss, "Go on without"));
    return banner;
  }
}
