// What the server says about live captions, as docs/reference/studio.md describes it.

export interface Row {
  id: number;
  text: string;
  /** As CSS names it. */
  colour: string;
}

export interface Layout {
  on_program: boolean;
  rows: number;
  line_length: number;
  place: "bottom" | "top";
  size: number;
}

export interface Screen {
  rows: Row[];
  layout: Layout;
}

export interface LoggedRow extends Row {
  /** Seconds from the transcript's start. */
  time: number;
  blanked: boolean;
}

export interface CaptionStatus {
  state: "off" | "downloading" | "loading" | "live" | "behind" | "failed";
  problem: string;
  /** The bytes so far, and in all. */
  download: [number, number];
  skips: number;
  delay: number | null;
  /** `since` is its start on the server's clock. It has no name until it has a word. */
  transcript: { name: string; since: number } | null;
  feed: { listening: boolean; clients: number; problem: string } | null;
  destinations: { url: string; connected: boolean; problem: string }[];
}

/** The TCP feed and each destination, as one list. */
export function feedsOf({ feed, destinations }: CaptionStatus): { name: string; state: string; problem: string }[] {
  const port = feed && { name: "TCP feed", state: `${feed.clients} connected`, problem: feed.problem };
  const others = destinations.map(({ url, connected, problem }) => {
    return { name: url, state: connected ? "Connected" : "Connecting…", problem };
  });
  return port ? [port, ...others] : others;
}
