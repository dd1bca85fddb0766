import type { Style } from "../animation/performance";
import { make, setText } from "../ui/dom";
import { colourOf, paintStyles, strongest } from "../ui/plots/style-lines";

const [SAMPLES, SAMPLE_MILLISECONDS] = [300, 100];
const MARGIN = 3;

/** The intensities of the last half minute, under the name of the strongest. */
export class HistoryPlot {
  style: Style = {};
  private readonly canvas = make("canvas", "");
  private readonly caption = make("figcaption", "");
  readonly element = make("figure", "style-plot", this.canvas, this.caption);
  private readonly history: Style[] = Array(SAMPLES).fill({});

  constructor() {
    this.canvas.role = "img";
    this.canvas.ariaLabel = "The intensity of each emotion over the last half minute";
    setInterval(() => this.advance(), SAMPLE_MILLISECONDS);
  }

  private advance(): void {
    const { canvas, history } = this;
    history.shift();
    history.push(this.style);
    const [name, intensity] = strongest(this.style) ?? [];
    setText(this.caption, name ? `${name} ${intensity?.toFixed(1)}` : "neutral");
    this.caption.style.color = name ? colourOf(name) : "";
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!width) return;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    const points = history.map((style, index) => ({ x: (width * index) / (SAMPLES - 1), style }));
    paintStyles(context, points, (share) => height - MARGIN - share * (height - 2 * MARGIN));
  }
}
