import type { StudioLink } from "../../../studio/link";
import { byId } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";

/** Shows the studio's notices for as long as the server has them, and its refusals of this desk's commands. */
export function showServerNotices(link: StudioLink): void {
  const shown = new Map<string, { notice: Notice; number?: number | undefined }>();
  const refusal = new Notice();
  let lastState = "";
  link.on("status", ({ notices, state, second, rundown }) => {
    for (const subject of new Set([...shown.keys(), ...Object.keys(notices)])) {
      const { notice, number } = shown.get(subject) ?? { notice: new Notice() };
      // One that was dismissed does not come back.
      if (notices[subject]?.number !== number) notice.set(notices[subject]?.text);
      shown.set(subject, { notice, number: notices[subject]?.number });
    }
    const now = JSON.stringify([state, second?.state, rundown.next]);
    if (now !== lastState) refusal.clear();
    lastState = now;
  });
  link.on("error", ({ message }) => refusal.show(message));
  for (const type of ["input", "click"]) byId("console").addEventListener(type, () => refusal.clear());
}
