import type { StudioLink } from "../../../studio/link";
import type { Program } from "../../../studio/program";
import { Recorder, recordsAlpha } from "../../../studio/recording/recorder";
import { addPiece, holding, putTake, type Take } from "../../../studio/recording/take-store";
import type { Settings } from "../../../studio/show";
import { byId, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import { minutesAndSeconds } from "../../../ui/wording";
import { Takes } from "./takes";

const NO_ALPHA = "This browser cannot record transparency, so the take is on the key colour. Chrome and Edge can.";
const NOT_KEPT = "The browser has no room to keep this take. It is lost if the page closes before you stop.";

/** The Record button. The film goes to the browser's downloads. */
export function setUpRecording(link: StudioLink, program: Program): void {
  const [button, label] = [byId("record"), byId("record-label")];
  const [notice, alphaNotice, storageNotice] = [new Notice(), new Notice(), new Notice()];
  const takes = new Takes();
  let recorder: Recorder | undefined;
  let isBusy = false;
  let keepsAlpha: Promise<boolean> | undefined;

  const record = async ({ name, show: { picture } }: Settings) => {
    // It is fetched now, since the server may be gone when the take ends.
    import("../../../studio/recording/remux").catch(() => {});
    const isKeyed = picture.output === "transparent" && !(await keepsAlpha);
    const started = new Recorder(program, picture.lines, picture.output === "transparent" && !isKeyed);
    recorder = started;
    program.setKeyed(isKeyed);
    alphaNotice.set(isKeyed && NO_ALPHA);
    button.ariaPressed = "true";

    const take = newTake(name, started.type);
    const pieces: Blob[] = [];
    let storing: Promise<unknown> = Promise.resolve();
    const ended = new Promise<void>((resolve) => {
      started.onEnd = resolve;
    });
    takes.current = take;
    started.onPiece = (piece) => {
      const number = pieces.push(piece);
      // The writes form a chain that stops at a failure, since the pieces after a missing one are useless.
      if (number === 1) storing = putTake(take);
      storing = storing.then(() => addPiece(take, number, piece));
      storing.catch(() => storageNotice.show(NOT_KEPT));
    };
    await holding(take, async () => {
      await ended;
      recorder = undefined;
      program.setKeyed(false);
      setText(label, "Saving…");
      await storing.catch(() => {});
      await takes.download(take, new Blob(pieces, { type: take.type }));
    });
  };

  link.on("settings", ({ show }) => {
    if (show.picture.output === "transparent") keepsAlpha ??= recordsAlpha().catch(() => false);
  });
  button.addEventListener("click", async () => {
    const { settings } = link;
    if (isBusy || !settings) return recorder?.stop();
    isBusy = true;
    await notice.attempt(() => record(settings));
    isBusy = false;
    takes.current = undefined;
    for (const passed of [alphaNotice, storageNotice]) passed.clear();
    button.ariaPressed = "false";
    setText(label, "Record");
    takes.refresh().catch(() => {});
  });
  program.afterDrawing.add(() => {
    if (recorder) setText(label, `Stop ${minutesAndSeconds(recorder.seconds)}`);
  });
  addEventListener("beforeunload", (event) => isBusy && event.preventDefault());
}

function newTake(show: string, type: string): Take {
  const now = new Date();
  const began = now.toLocaleString("sv").replaceAll(":", ".");
  return { id: now.toISOString(), name: `${show} ${began}.${type.replace("video/", "")}`, type, isDownloaded: false };
}
