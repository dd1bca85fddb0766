import type { CaptionStatus } from "../../../studio/captions/messages";
import type { Indicator } from "../desk/indicators";

const BEHIND = "This machine cannot keep up, so some speech is skipped. Choose a smaller model under Captions.";

/** What the captions' lamp shows. */
export function captionSign(status: CaptionStatus): Indicator {
  const { state, problem, download, delay } = status;
  const [done, total] = download;
  const signs: Record<typeof state, Indicator> = {
    off: { level: "off", text: "Off" },
    downloading: { level: "warning", text: `Model ${total ? Math.floor((100 * done) / total) : 0} %` },
    loading: { level: "warning", text: "Loading…" },
    live: { level: "good", text: delay === null ? "Live" : `${delay.toFixed(1)} s` },
    behind: { level: "warning", text: "Behind", alarm: ["Captions behind", BEHIND] },
    failed: { level: "danger", text: "Failed", alarm: ["No captions", problem] },
  };
  const feed = feedsOf(status).find(({ problem }) => problem);
  if (state !== "live" || !feed) return signs[state];
  return { level: "warning", text: "No feed", alarm: ["Caption feed", `${feed.name}: ${feed.problem}`] };
}

export function feedsOf({ feed, destinations }: CaptionStatus): { name: string; state: string; problem: string }[] {
  const port = feed && { name: "TCP feed", state: `${feed.clients} connected`, problem: feed.problem };
  const others = destinations.map(({ url, connected, problem }) => {
    return { name: url, state: connected ? "Connected" : "Connecting…", problem };
  });
  return port ? [port, ...others] : others;
}
