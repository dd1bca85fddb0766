import type { Style } from "../../animation/performance";

const COLOURS = new Map([
  ["happy", "#ffd166"],
  ["sad", "#79a8f5"],
  ["angry", "#ff7b7b"],
  ["fear", "#c79bff"],
  ["surprised", "#62d6d0"],
  ["disgust", "#9fd362"],
]);
// The top of a plot. A style as it was calibrated is 1.
const TOP = 1.5;
// Below this intensity a style is only easing in or out, and is labelled as neutral.
const LEAST_NAMED = 0.2;

export interface StylePoint {
  x: number;
  style: Style;
}

/** A style of the user's own keeps one colour, taken from its name. */
export function colourOf(name: string): string {
  const hue = [...name].reduce((sum, letter) => (31 * sum + (letter.codePointAt(0) ?? 0)) % 360, 0);
  return COLOURS.get(name) ?? `oklch(0.8 0.13 ${hue})`;
}

/** The strongest style, if it is strong enough to see. */
export function strongest(style: Style): [name: string, intensity: number] | undefined {
  return Object.entries(style)
    .filter(([, intensity]) => intensity >= LEAST_NAMED)
    .sort((a, b) => b[1] - a[1])[0];
}

/** A filled line for each style. `y` takes a share of the plot's height. */
export function paintStyles(
  context: CanvasRenderingContext2D,
  points: StylePoint[],
  y: (share: number) => number,
): void {
  for (const name of new Set(points.flatMap(({ style }) => Object.keys(style)))) {
    const intensity = (style: Style) => (Object.hasOwn(style, name) ? (style[name] ?? 0) : 0);
    context.strokeStyle = context.fillStyle = colourOf(name);
    context.lineWidth = 1.5;
    context.beginPath();
    points.forEach(({ x, style }, index) => {
      // Along the floor, the lines of absent styles would only hide one another.
      const isAbsent = !intensity(style) && !intensity(points[index - 1]?.style ?? style);
      context[isAbsent ? "moveTo" : "lineTo"](x, y(Math.min(intensity(style) / TOP, 1)));
    });
    context.stroke();
    context.beginPath();
    context.moveTo(points[0]?.x ?? 0, y(0));
    for (const { x, style } of points) context.lineTo(x, y(Math.min(intensity(style) / TOP, 1)));
    context.lineTo(points.at(-1)?.x ?? 0, y(0));
    context.globalAlpha = 0.2;
    context.fill();
    context.globalAlpha = 1;
  }
}
