// What each of the desk's lamps shows for the studio's status.
import { type CaptionStatus, feedsOf } from "../../../studio/captions/messages";
import type { PartStatus, Show, Status } from "../../../studio/show";

export type Level = "off" | "good" | "warning" | "danger";

/** What a lamp shows. With `alarm`, a title and advice, it also goes across the preview. */
export interface Indicator {
  level: Level;
  text: string;
  alarm?: [string, string];
  /** Gives up the voice that the alarm is about. */
  dismiss?: () => void;
}

const BEHIND = "This machine cannot keep up, so some speech is skipped. Choose a smaller model under Captions.";
const PROGRAM_ADVICE = {
  picture: "A program page has no background. Check the camera or the file on its machine.",
  character: "A program page cannot draw the character. Check its browser’s graphics acceleration.",
  sound: "A program page is silent. Click it once, so that the browser lets it play sound.",
};

export const danger = (text: string, title: string, advice: string): Indicator => ({
  level: "danger",
  text,
  alarm: [title, advice],
});
export const warning = (text: string, title: string, advice: string): Indicator => ({
  ...danger(text, title, advice),
  level: "warning",
});

export function voiceIndicator({ voice, state }: PartStatus, problem: string): Indicator {
  if (problem || voice === "lost") {
    return danger("Lost", "Voice lost", problem || "No sound is arriving. Check the microphone and the actor’s page.");
  }
  if (voice === "silent")
    return danger("Silent", "No sound", "The microphone is silent. Unmute it, or choose another.");
  if (state.line !== "none") return { level: "good", text: state.line === "speaking" ? "Speaking" : "Preparing…" };
  if (state.mute === "on") return warning("Muted", "Muted", "The character does not speak with the actor.");
  return voice === "live" ? { level: "good", text: "Live" } : { level: "off", text: "Off" };
}

export function pictureIndicator({ picture }: Show, problem: string, isOpen: boolean): Indicator {
  const isCamera = picture.source === "camera";
  if (problem) return danger("Lost", isCamera ? "Camera lost" : "Background lost", problem);
  if (picture.output !== "composite")
    return { level: "good", text: picture.output === "key" ? "Key colour" : "Transparent" };
  if (picture.source === "set" || !(isCamera || picture.file)) return { level: "good", text: "Built-in set" };
  return isOpen
    ? { level: "good", text: isCamera ? "Live camera" : picture.file }
    : { level: "warning", text: "Opening…" };
}

export function trackingIndicator({ tracking: { state, problem } }: Status, { tracking }: Show): Indicator {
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

export function programIndicator({ programs }: Status): Indicator {
  const problem = programs.find((program) => program.problem)?.problem;
  if (problem) return (problem === "sound" ? warning : danger)("Trouble", "Program", PROGRAM_ADVICE[problem]);
  const count = programs.length;
  return count
    ? { level: "good", text: count === 1 ? "1 screen" : `${count} screens` }
    : { level: "off", text: "Not open" };
}

export function captionIndicator(status: CaptionStatus): Indicator {
  const { state, problem, download, delay } = status;
  const [done, total] = download;
  const indicators: Record<typeof state, Indicator> = {
    off: { level: "off", text: "Off" },
    downloading: { level: "warning", text: `Model ${total ? Math.floor((100 * done) / total) : 0} %` },
    loading: { level: "warning", text: "Loading…" },
    live: { level: "good", text: delay === null ? "Live" : `${delay.toFixed(1)} s` },
    behind: warning("Behind", "Captions behind", BEHIND),
    failed: danger("Failed", "No captions", problem),
  };
  const feed = feedsOf(status).find(({ problem }) => problem);
  if (state !== "live" || !feed) return indicators[state];
  return warning("No feed", "Caption feed", `${feed.name}: ${feed.problem}`);
}
