import type { StudioLink } from "../../../studio/link";
import { CHARACTERS, type Status } from "../../../studio/show";
import { byId, make, setText } from "../../../ui/dom";
import { showLevel } from "../../../ui/level";

const METER_MILLISECONDS = 50;
const FULL_SCALE = 32_768;
const READINGS: Record<string, (tracking: Status["tracking"]) => string | number | undefined> = {
  Pan: ({ reading }) => reading?.pan.toFixed(1),
  Tilt: ({ reading }) => reading?.tilt.toFixed(1),
  Height: ({ reading }) => reading?.height.toFixed(2),
  Zoom: ({ reading }) => reading?.zoom,
  Ids: ({ cameras }) => cameras.join(" ") || undefined,
  Packets: ({ packets }) => packets,
  Dropped: ({ dropped }) => dropped,
};

/** The figures that move: the voice's level, the measured latency and what the tracker says. */
export function showReadouts(link: StudioLink): void {
  let peaks = { 1: 0, 2: 0 };
  link.on("moment", ({ character, peak, sound, isLine }) => {
    // With two characters, the meters also show which of them is speaking a line.
    const line = isLine && link.status?.second ? sound.reduce((most, it) => Math.max(most, it), 0) / FULL_SCALE : 0;
    peaks[character] = Math.max(peaks[character], peak, line);
  });
  setInterval(() => {
    showLevel(byId("level"), peaks[1]);
    if (link.status?.second)
      for (const character of CHARACTERS) showLevel(byId(`level-${character}`), peaks[character]);
    peaks = { 1: 0, 2: 0 };
  }, METER_MILLISECONDS);

  const cells = Object.entries(READINGS).map(([name, read]) => {
    const cell = make("dd", "one-line");
    byId("readings").append(make("div", "", make("dt", "", name), cell));
    return { cell, read };
  });
  link.on("status", ({ tracking, programs }) => {
    for (const { cell, read } of cells) setText(cell, String(read(tracking) ?? "–"));
    const latency = programs.find((program) => program.latency !== null)?.latency;
    const measured = latency
      ? ` Both leave ${10 * Math.round(100 * latency)} ms after the voice reaches the server.`
      : "";
    setText(byId("latency"), `Sound and lips are kept together.${measured}`);
  });
}
