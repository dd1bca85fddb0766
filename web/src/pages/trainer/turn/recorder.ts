import { Microphone } from "../../../audio/microphone";
import { wavFile } from "../../../audio/wav";
import { byId } from "../../../ui/dom";
import { showLevel } from "../../../ui/level";
import type { Webcam } from "../comparison/webcam";
import { t } from "../translation/translate";

// People press Stop during their last sound, so recording goes on for a moment.
const TAIL_MILLISECONDS = 250;
const CHUNKS_A_SECOND = 100;
const METER_DECAY_PER_CHUNK = 0.96;

export interface Recorded {
  file: File;
  film?: Blob;
}

/** Records one attempt. The microphone is open only meanwhile. */
export class Recorder {
  private readonly meter = byId("level");
  private finish: (() => void) | undefined;

  constructor(private readonly webcam: Webcam) {}

  /** Ends at `stop`, at `maxSeconds`, or when the microphone is lost. `onStart` is called at the first sound. */
  async record(maxSeconds: number, onStart: () => void): Promise<Recorded> {
    const microphone = await Microphone.open(undefined);
    const chunks: Int16Array<ArrayBuffer>[] = [];
    let level = 0;
    await new Promise<void>((resolve) => {
      this.finish = microphone.onLost = resolve;
      microphone.onChunk = ({ pcm, peak }) => {
        if (chunks.push(pcm) === 1) {
          this.webcam.start();
          onStart();
        }
        if (chunks.length >= (maxSeconds - 1) * CHUNKS_A_SECOND) resolve();
        level = Math.max(peak, METER_DECAY_PER_CHUNK * level);
        showLevel(this.meter, level);
      };
    });
    this.finish = undefined;
    const file = wavFile(chunks, microphone.sampleRate, t("Your recording"));
    microphone.close();
    return { file, film: await this.webcam.stop() };
  }

  stop(): void {
    if (this.finish) setTimeout(this.finish, TAIL_MILLISECONDS);
  }
}
