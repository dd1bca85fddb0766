import { type Course, type Model, prepareModel } from "../../../api/trainer";
import { byId, setText } from "../../../ui/dom";
import { inPageWords } from "../../../ui/wording";
import { TranslatedNotice } from "../translation/notice";
import { type Message, onLanguage, pageLanguage, t, type Values } from "../translation/translate";

/** A download that starts only when the learner presses its button. */
export class DownloadOffer {
  private readonly notice = new TranslatedNotice();
  private readonly root: HTMLElement;
  private readonly button: HTMLButtonElement;
  private values: Values = {};
  /** From 0 to 1 during the download. */
  private share: number | undefined;

  constructor(
    private readonly model: Model,
    private readonly label: Message,
    course: () => Course,
    onReady: () => void,
  ) {
    this.root = byId(`${model}-offer`);
    this.button = this.root.querySelector("button") as HTMLButtonElement;
    onLanguage(() => this.showButton());
    this.button.addEventListener("click", async () => {
      await this.notice.attempt(() => this.follow(course()).then(onReady));
      this.share = undefined;
      this.showButton();
    });
  }

  /** `values` go into the button's label. */
  show(isShown: boolean, values: Values = {}): void {
    this.root.hidden = !isShown;
    this.values = values;
    this.showButton();
    if (!isShown) this.notice.clear();
  }

  private async follow(course: Course): Promise<void> {
    this.share = 0;
    // Only the first request asks the server to retry a failed download.
    for (let isFirst = true; ; isFirst = false) {
      this.showButton();
      const status = await prepareModel(this.model, course, isFirst);
      if (status.state === "ready") return;
      if (status.state === "failed") throw failure(status.error);
      this.share = status.total && status.bytes / status.total;
    }
  }

  private showButton(): void {
    const { share } = this;
    this.button.disabled = share !== undefined;
    const progress = share ? ` ${Math.round(100 * share)} %` : "";
    setText(this.button, share === undefined ? t(this.label, this.values) : t("Downloading…") + progress);
  }
}

function failure(cause: string): () => string {
  return () => {
    const advice = t("The download failed. Check the server’s connection to the internet, then try again.");
    return pageLanguage() === "en" ? `${advice} ${inPageWords(cause)}` : advice;
  };
}
