import type { StudioLink } from "../link";
import type { Layout, Row, Screen } from "./messages";

// Shares of the picture's height. The margin keeps the rows within the title-safe area.
const ROW_HEIGHT = 1 / 15;
const MARGIN = 0.075;
// Shares of a row's height.
const FONT_SIZE = 0.74;
const BASELINE = 0.76;
const PADDING = 0.28;
const USUAL_LETTER = 0.37;
const ROLL_MILLISECONDS = 200;
const FONT = "500 SIZEpx Inter, system-ui, sans-serif";
// A letter from each of the font's files. One that arrived later would move words that are on air.
const ALPHABETS = "ačαж";
const RIGHT_TO_LEFT = /^\P{L}*[\p{Script=Arabic}\p{Script=Hebrew}]/u;

/** Paints the captions on a strip as wide as the picture. Rows start at a fixed margin, so no word moves sideways. */
export class CaptionPainter {
  /** The strip's distance from the top of the picture, in pixels. */
  top = 0;
  private screen: Screen | undefined;
  /** Each row's place, counted from the lowest. A row that has rolled off is kept while it leaves. */
  private placed: { row: Row; slot: number }[] = [];
  private rolledAt = -Infinity;
  private painted = "";
  private hasFont = false;

  constructor(
    link: StudioLink,
    readonly canvas: HTMLCanvasElement,
  ) {
    link.on("captions", (screen) => this.take(screen));
    // Words must not hang on air while the server is away.
    link.on("state", (state) => state !== "online" && this.screen && this.take({ ...this.screen, rows: [] }));
    const ready = () => {
      this.hasFont = true;
    };
    document.fonts.load(FONT.replace("SIZE", "16"), ALPHABETS).then(ready, ready);
  }

  get layout(): Layout | undefined {
    return this.screen?.layout;
  }

  get isEmpty(): boolean {
    return !this.hasFont || !this.screen?.rows.length;
  }

  /** For a picture of that size. Returns whether the strip has changed. */
  paint(width: number, height: number): boolean {
    const { canvas, layout } = this;
    if (!layout || !this.hasFont) return false;
    const toRoll = Math.max(0, 1 - (performance.now() - this.rolledAt) / ROLL_MILLISECONDS) ** 2;
    const key = JSON.stringify([this.placed, layout, width, height, toRoll]);
    if (key === this.painted) return false;
    this.painted = key;

    const rowHeight = Math.max(1, Math.round(height * ROW_HEIGHT * layout.size));
    // Setting the size also clears it.
    Object.assign(canvas, { width, height: layout.rows * rowHeight });
    const margin = Math.round(height * MARGIN);
    this.top = layout.place === "top" ? margin : height - margin - canvas.height;
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.font = FONT.replace("SIZE", String(FONT_SIZE * rowHeight));
    const padding = Math.round(PADDING * rowHeight);
    const indent = Math.round((width - layout.line_length * USUAL_LETTER * rowHeight) / 2);
    for (const { row, slot } of this.placed) {
      const y = Math.round((layout.rows - 1 - slot + toRoll) * rowHeight);
      const length = Math.ceil(Math.min(context.measureText(row.text).width, width - indent - 2 * padding));
      context.direction = RIGHT_TO_LEFT.test(row.text) ? "rtl" : "ltr";
      const x = context.direction === "rtl" ? width - indent - length : indent;
      // The box is opaque, so that a keyer takes it cleanly.
      context.fillStyle = "black";
      context.fillRect(x - padding, y, length + 2 * padding, rowHeight);
      Object.assign(context, { fillStyle: row.colour, textAlign: "left" });
      context.fillText(row.text, x, y + Math.round(BASELINE * rowHeight), length);
    }
    return true;
  }

  private take(screen: Screen): void {
    const newest = Math.max(0, ...this.placed.map(({ row }) => row.id));
    const added = screen.rows.filter(({ id }) => id > newest);
    if (added.length > 0 && this.placed.length > 0) this.rolledAt = performance.now();
    // A row keeps its place when the one below it is blanked.
    const steps = Math.max(0, added.length - Math.min(...this.placed.map(({ slot }) => slot)));
    if (steps === 0 && added.length > 0) this.rolledAt = -Infinity;
    const kept = this.placed.flatMap(({ row, slot }) => {
      const now = screen.rows.find(({ id }) => id === row.id);
      const isLeaving = screen.rows.length > 0 && slot + steps === screen.layout.rows;
      return now || isLeaving ? [{ row: now ?? row, slot: slot + steps }] : [];
    });
    this.placed = [...kept, ...added.map((row, at) => ({ row, slot: added.length - 1 - at }))];
    this.screen = screen;
  }
}
