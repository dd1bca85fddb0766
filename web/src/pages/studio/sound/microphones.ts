import type { Chunk } from "../../../audio/capture.worklet";
import type { StudioLink } from "../../../studio/link";
import { CHARACTERS, type CharacterNumber } from "../../../studio/show";
import { byId, setText } from "../../../ui/dom";
import { Notice } from "../../../ui/notice";
import type { Selection } from "../desk/selection";
import { ActorMicrophone } from "./actor-microphone";

const SHARED =
  "Both characters listen to the same microphone. Under Voice, give each its own, or its own channel: left and right.";

/** This desk's microphone for each character. The button and a calibration use the selected character's. */
export class Microphones {
  /** Each is given every 10 ms of the selected character's microphone. */
  readonly listeners = new Set<(chunk: Chunk) => void>();
  /** Called when a microphone has opened, and the browser will name its devices. */
  onOpen: () => void = () => {};
  private readonly all: ActorMicrophone[];
  private readonly notice = new Notice();

  constructor(
    link: StudioLink,
    private readonly selection: Selection,
  ) {
    this.all = CHARACTERS.map((character) => {
      const microphone = new ActorMicrophone(link, character);
      microphone.onChange = () => this.show();
      microphone.onOpen = () => this.onOpen();
      microphone.onChunk = (chunk) => {
        if (character === selection.character) for (const listener of this.listeners) listener(chunk);
      };
      return microphone;
    });
    selection.listeners.add(() => this.show());
    byId("microphone").addEventListener("click", () => (this.selected.isOn ? this.selected.stop() : this.start()));
  }

  get sampleRate(): number | undefined {
    return this.selected.sampleRate;
  }

  of(character: CharacterNumber): ActorMicrophone {
    return this.all[character - 1] as ActorMicrophone;
  }

  start(): Promise<void> {
    return this.selected.start();
  }

  private get selected(): ActorMicrophone {
    return this.of(this.selection.character);
  }

  private show(): void {
    const { isOn } = this.selected;
    byId("microphone").classList.toggle("active", isOn);
    setText(byId("microphone-label"), isOn ? "Stop microphone" : "Use microphone");
    this.notice.set(this.of(1).overlaps(this.of(2)) && SHARED);
  }
}
