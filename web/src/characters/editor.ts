import type { Moment } from "../animation/performance";
import type { Stage } from "../stage";
import { byId, chosenIn, make, setText } from "../ui/dom";
import { saveFile } from "../ui/files/dialogs";
import type { Notice } from "../ui/notice";
import { fetchMapping, type Mapped, type Mapping, type Mix, previewMapping } from "./client";
import { Draft } from "./draft";
import { MixRows } from "./mix-rows";
import { describe, isViseme, mixOf, poseOf, shapesOf, VISEMES, withMix } from "./targets";

const AUTOMATIC = "";

/** Holds the face in one viseme or shape at a time, changes what that drives, and saves the mapping. */
export class MappingEditor {
  /** The pose that is being tried. */
  moment: Moment | undefined;
  onHold: () => void = () => {};
  /** Called with the reason why the character cannot speak as it is mapped now, or null. */
  onProblem: (problem: string | null) => void = () => {};
  private draft: Draft | undefined;
  private target = "aa";
  private readonly panel = byId("mapping");
  private readonly rows = new MixRows();
  private readonly shape = byId<HTMLSelectElement>("mapping-shape");
  private readonly mouth = byId<HTMLSelectElement>("mapping-mouth");
  private readonly jaw = byId<HTMLSelectElement>("mapping-jaw");

  constructor(
    private readonly stage: Stage | undefined,
    private readonly notice: Notice,
  ) {
    byId("mapping-visemes").append(...Object.keys(VISEMES).map(visemeTile));
    const on = (id: string, event: string, act: (draft: Draft) => unknown) =>
      byId(id).addEventListener(event, () => this.attempt(act));
    // This listens for clicks, since a click on the viseme that is already chosen must also hold the pose again.
    on("mapping-visemes", "click", () => this.choose(chosenIn(byId("mapping-visemes")) || this.target));
    on("mapping-shape", "change", () => this.choose(this.shape.value || "aa"));
    on("mapping-mouth", "change", ({ mapping }) => this.replace({ ...mapping, mouth: this.mouth.value || undefined }));
    on("mapping-jaw", "change", ({ mapping }) =>
      this.replace({ ...mapping, bones: { ...mapping.bones, jaw: this.jaw.value || null } }),
    );
    on("mapping-reset", "click", ({ mapping: { format, version } }) => this.replace({ format, version }));
    on("mapping-save", "click", (draft) => draft.save());
    on("mapping-download", "click", download);
    on("mapping-close", "click", (draft) => this.leave(draft));
    this.rows.onChange = (mix: Mix) => this.attempt((draft) => draft.change(withMix(draft.mapping, this.target, mix)));
    addEventListener("beforeunload", (event) => this.draft?.isSaved === false && event.preventDefault());
  }

  /** A `file` takes the place of the stored mapping, until it is saved or discarded. */
  async open(id: string, file?: File): Promise<void> {
    if (file && !this.mayClose()) return;
    try {
      if (file || this.draft?.id !== id) {
        const draft: Draft = new Draft(id, await previewMapping(id, file ?? (await fetchMapping(id))), () => {
          if (draft === this.draft) this.apply(draft.mapped);
        });
        draft.isSaved = !file;
        this.draft = draft;
      }
      this.notice.clear();
      this.apply(this.draft.mapped);
      this.showChoices(this.draft);
      this.showState();
      byId("characters").hidePopover();
      if (!this.panel.matches(":popover-open")) this.panel.showPopover();
      this.panel.querySelector<HTMLElement>("input:checked")?.focus();
    } catch (error) {
      this.notice.show(error);
    }
  }

  /** Asks first if there are changes to lose. */
  mayClose(): boolean {
    return this.draft?.isSaved !== false || confirm("Discard the changes to the mapping?");
  }

  /** Drops what is not saved. */
  close(): void {
    this.draft = this.moment = undefined;
    if (this.panel.matches(":popover-open")) this.panel.hidePopover();
  }

  /** Stops holding the pose, so that the mapping can be tried on speech. */
  release(): void {
    this.moment = undefined;
  }

  private async attempt(act: (draft: Draft) => unknown): Promise<void> {
    const { draft } = this;
    if (!draft) return;
    this.notice.clear();
    try {
      const acting = act(draft);
      this.showState();
      await acting;
    } catch (error) {
      this.notice.show(error);
      if (draft === this.draft) this.showChoices(draft);
    }
    this.showState();
  }

  private async replace(mapping: Mapping): Promise<void> {
    await this.draft?.change(mapping);
    if (this.draft) this.showChoices(this.draft);
  }

  private async leave({ id, isSaved }: Draft): Promise<void> {
    if (!this.mayClose()) return;
    this.close();
    byId("choose-character").focus();
    if (!isSaved) this.apply(await previewMapping(id, await fetchMapping(id)));
  }

  private apply({ rig, report }: Mapped): void {
    this.stage?.setRig(rig);
    this.onProblem(report.problem);
  }

  private choose(target: string): void {
    this.onHold();
    this.hold(target);
  }

  private hold(target: string): void {
    if (!this.draft) return;
    const { mapping, mapped } = this.draft;
    this.target = target;
    this.moment = { take: `editor ${target}`, pose: poseOf(mapped.report, target) };
    for (const radio of this.panel.querySelectorAll<HTMLInputElement>("[type=radio]")) {
      radio.checked = radio.value === target;
    }
    this.shape.value = isViseme(target) ? AUTOMATIC : target;
    setText(byId("mapping-target"), describe(target));
    this.rows.show(mixOf(mapping, mapped, target), mapped.report.morphs);
  }

  private showChoices({ mapped: { rig, report } }: Draft): void {
    setText(byId("mapping-file"), report.file);
    const options = (names: string[]) => names.map((name) => new Option(name, name));
    this.shape.replaceChildren(new Option("Eyes, brows and other shapes…", AUTOMATIC), ...options(shapesOf(rig)));
    this.jaw.replaceChildren(new Option("None", ""), ...options(report.nodes));
    this.jaw.value = report.bones.jaw ?? "";
    this.hold(this.target);
  }

  private showState(): void {
    if (!this.draft) return;
    const { isSaved, mapping, mapped } = this.draft;
    const found = [...this.mouth.options].find(({ value }) => value === mapped.report.mouth)?.text ?? "None";
    setText(this.mouth.options[0] as Element, mapping.mouth ? "Automatic" : `Automatic: ${found}`);
    this.mouth.value = mapping.mouth ?? AUTOMATIC;
    setText(byId("mapping-state"), isSaved ? "Saved" : "Not saved");
  }
}

function visemeTile(viseme: string): HTMLElement {
  const radio = Object.assign(make("input", ""), { type: "radio", name: "viseme", value: viseme });
  return make("label", "", radio, viseme);
}

function download({ mapping: { format, version, ...overrides }, mapped }: Draft): void {
  const text = `${JSON.stringify({ format, version, ...overrides }, null, 2)}\n`;
  saveFile(new Blob([text], { type: "application/json" }), `${mapped.report.file.replace(/\.\w+$/, "")}.mapping.json`);
}
