import type { Moment } from "../animation/performance";
import { byId } from "../ui/dom";
import { acceptChoice } from "../ui/files/dialogs";
import { Notice } from "../ui/notice";
import type { Portrait } from "../ui/portrait";
import { MappingEditor } from "./editor";
import { findMapping, splitCharacter } from "./files";
import { Picker } from "./picker";
import { Swatches } from "./swatches";

/** The head page's choice of character and colours, and the editor of its mapping. */
export class Characters {
  /** Called when the editor is asked for a pose, which a voice that is playing would hide. */
  onHold: () => void = () => {};
  private readonly notice = new Notice();
  private readonly picker: Picker;
  private readonly editor: MappingEditor;

  /** `onFiles` is given what is chosen under Add character, which may hold a recording too. */
  constructor(portrait: Portrait, onFiles: (files: File[]) => void) {
    this.picker = new Picker(portrait, this.notice);
    this.editor = new MappingEditor(portrait.stage, this.notice);
    this.picker.mayChange = () => this.editor.mayClose();
    const swatches = new Swatches(portrait.stage, this.notice);
    this.picker.onChange = (id) => {
      this.editor.close();
      swatches.show(id);
    };
    this.editor.onHold = () => this.onHold();
    this.editor.onProblem = (problem) => this.picker.showProblem(problem);
    acceptChoice(byId("add-character"), byId("character-files"), onFiles);
    byId("edit-mapping").addEventListener("click", () => this.edit());
  }

  /** The pose that the editor holds the face in. */
  get moment(): Moment | undefined {
    return this.editor.moment;
  }

  /** The id of the character on stage. */
  get id(): string | undefined {
    return this.picker.current?.id;
  }

  release(): void {
    this.editor.release();
  }

  /** Takes a character or a mapping from the files, and returns the others. `ready` settles once it is on stage. */
  async take(files: readonly File[]): Promise<{ others: File[]; ready?: Promise<void> }> {
    this.notice.clear();
    const { character, others } = await splitCharacter(files);
    if (character.length > 0) return { others, ready: this.picker.add(character) };
    const mapping = await findMapping(others);
    if (mapping) this.edit(mapping);
    return { others: others.filter((file) => file !== mapping) };
  }

  private edit(file?: File): void {
    if (this.picker.current) this.editor.open(this.picker.current.id, file);
  }
}
