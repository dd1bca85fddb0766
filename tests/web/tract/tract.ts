// Measures the drawn mouth for each posture in a JSON file. It checks the outlines that are drawn, with geometry of its
// own, and not the walls that the drawing keeps the tongue from.
import { anatomyOf, FIXED } from "../../../web/src/tract/anatomy";
import { tongueOf } from "../../../web/src/tract/tongue";

function isInside([x, y], polygon) {
  let inside = false;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const [a, b] = [polygon[i], polygon[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

function distanceTo([x, y], polygon) {
  let least = Infinity;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const [a, b] = [polygon[i], polygon[j]];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const share = Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, (x - a[0] - share * dx) ** 2 + (y - a[1] - share * dy) ** 2);
  }
  return Math.sqrt(least);
}

/** How far the deepest of the points is inside the polygon. */
function depth(points, polygon) {
  const [xs, ys] = [0, 1].map((axis) => polygon.map((point) => point[axis]));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const near = points.filter(([x, y]) => x > left && x < right && y > bottom && y < top);
  return Math.max(0, ...near.filter((point) => isInside(point, polygon)).map((point) => distanceTo(point, polygon)));
}

function area(polygon) {
  const crossed = polygon.map((a, i) => a[0] * polygon.at(i - 1)[1] - a[1] * polygon.at(i - 1)[0]);
  return Math.abs(crossed.reduce((sum, value) => sum + value)) / 2;
}

function measure(posture, isThorough) {
  const anatomy = anatomyOf(posture);
  const { surface, outline, top } = tongueOf(posture, anatomy);
  const solids = [anatomy.upperJaw, FIXED.upperTooth, anatomy.lowerTooth, anatomy.lowerLip];
  const overlap = Math.max(
    ...solids.flatMap((solid) => [depth(surface, solid), depth(solid, outline)]),
    ...surface.map(([x]) => -85 - x),
  );
  if (!isThorough) return { overlap, area: area(outline) };
  const gaps = top.map((point) => Math.min(distanceTo(point, anatomy.upperJaw), distanceTo(point, FIXED.upperTooth)));
  const gap = Math.min(...gaps);
  const narrowest = top.filter((_, index) => gaps[index] < gap + 0.3).map(([x]) => x);
  const lipGap = (solid) => Math.min(...anatomy.lowerLip.map((it) => (isInside(it, solid) ? 0 : distanceTo(it, solid))));
  return {
    overlap,
    area: area(outline),
    top,
    gap,
    narrowest: [Math.min(...narrowest), Math.max(...narrowest)],
    lips: lipGap(anatomy.upperLip),
    lipToTeeth: lipGap(FIXED.upperTooth),
    port: Math.min(...anatomy.velum.map((point) => (isInside(point, FIXED.skull) ? 0 : distanceTo(point, FIXED.skull)))),
  };
}

const { readFileSync } = process.getBuiltinModule("fs");
const { postures, thorough } = JSON.parse(readFileSync(process.argv[2], "utf8"));
console.log(JSON.stringify(postures.map((posture) => measure(posture, thorough))));
