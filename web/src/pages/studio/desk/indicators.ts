import type { StudioLink } from "../../../studio/link";
import type { Program } from "../../../studio/program";
import { CHARACTERS, type PartStatus, type Show, type Status, statusesOf } from "../../../studio/show";
import { CONNECTION_TEXTS } from "../../../ui/connection-texts";
import { byId, make, makeButton, setText } from "../../../ui/dom";
import { inPageWords } from "../../../ui/wording";
import { captionSign } from "../captions/indicator";
import type { Microphones } from "../sound/microphones";
import { characterName } from "./names";

type Level = "off" | "good" | "warning" | "danger";

/** What a lamp shows. With `alarm`, a title and advice, it also goes across the preview. */
export interface Indicator {
  level: Level;
  text: string;
  alarm?: [string, string];
  /** Gives up the voice that the alarm is about. */
  dismiss?: () => void;
}

const UPDATE_MILLISECONDS = 100;
const LEVELS: Level[] = ["danger", "warning", "good"];
const UNKNOWN: Indicator = { level: "off", text: "–" };
const PROGRAM_ADVICE = {
  picture: "A program page has no background. Check the camera or the file on its machine.",
  character: "A program page cannot draw the character. Check its browser’s graphics acceleration.",
  sound: "A program page is silent. Click it once, so that the browser lets it play sound.",
};

const danger = (text: string, title: string, advice: string): Indicator => ({
  level: "danger",
  text,
  alarm: [title, advice],
});
const warning = (text: string, title: string, advice: string): Indicator => ({
  ...danger(text, title, advice),
  level: "warning",
});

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
    const voices = status && show ? this.voiceSigns(status, show) : [UNKNOWN];
    const worstLevel = LEVELS.find((level) => voices.some((voice) => voice.level === level)) ?? "off";
    const lamps: Record<string, Indicator> = {
      voice: { level: worstLevel, text: voices.map(({ text }) => text).join(" · ") },
      picture: show ? pictureSign(show, feed?.problem ?? "", feed?.element !== undefined) : UNKNOWN,
      tracking: status && show ? trackingSign(status, show) : UNKNOWN,
      captions: status ? captionSign(status.captions) : UNKNOWN,
      program: status ? programSign(status) : UNKNOWN,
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

  private voiceSigns(status: Status, show: Show): Indicator[] {
    return CHARACTERS.flatMap((character) => {
      const [own, microphone] = [statusesOf(status)[character - 1], this.microphones.of(character)];
      if (!own) return [];
      const sign = voiceSign(own, microphone.problem);
      if (sign.text === "Lost") sign.dismiss = () => microphone.dismiss();
      if (sign.alarm && status.second) sign.alarm[0] = `${characterName(show, character)}: ${sign.alarm[0]}`;
      return sign;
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

function voiceSign({ voice, state }: PartStatus, problem: string): Indicator {
  if (problem || voice === "lost") {
    return danger("Lost", "Voice lost", problem || "No sound is arriving. Check the microphone and the actor’s page.");
  }
  if (voice === "silent")
    return danger("Silent", "No sound", "The microphone is silent. Unmute it, or choose another.");
  if (state.line !== "none") return { level: "good", text: state.line === "speaking" ? "Speaking" : "Preparing…" };
  if (state.mute === "on") return warning("Muted", "Muted", "The character does not speak with the actor.");
  return voice === "live" ? { level: "good", text: "Live" } : { level: "off", text: "Off" };
}

function pictureSign({ picture }: Show, problem: string, isOpen: boolean): Indicator {
  const isCamera = picture.source === "camera";
  if (problem) return danger("Lost", isCamera ? "Camera lost" : "Background lost", problem);
  if (picture.output !== "composite")
    return { level: "good", text: picture.output === "key" ? "Key colour" : "Transparent" };
  if (picture.source === "set" || !(isCamera || picture.file)) return { level: "good", text: "Built-in set" };
  return isOpen
    ? { level: "good", text: isCamera ? "Live camera" : picture.file }
    : { level: "warning", text: "Opening…" };
}

function trackingSign({ tracking: { state, problem } }: Status, { tracking }: Show): Indicator {
  const place = tracking.source === "udp" ? `port ${tracking.port}` : tracking.device;
  const indicators: Record<typeof state, Indicator> = {
    off: { level: "off", text: "By hand" },
    opening: { level: "warning", text: "Opening…" },
    waiting: warning("Waiting", "No tracking yet", `Waiting for FreeD packets on ${place}.`),
    live: { level: "good", text: "FreeD" },
    lost: danger("Lost", "Tracking lost", problem || "Hold the real camera still, and check the tracker’s cable."),
    failed: danger("Failed", "No tracking", problem),
  };
  return indicators[state];
}

function programSign({ programs }: Status): Indicator {
  const problem = programs.find((program) => program.problem)?.problem;
  if (problem) return (problem === "sound" ? warning : danger)("Trouble", "Program", PROGRAM_ADVICE[problem]);
  const count = programs.length;
  return count
    ? { level: "good", text: count === 1 ? "1 screen" : `${count} screens` }
    : { level: "off", text: "Not open" };
}
