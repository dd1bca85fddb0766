import type { Crossfade } from "../../../animation/crossfade";
import { byId } from "../../../ui/dom";

const PREFIX = "viseme_";

/** A tile for each viseme, lit by its weight. */
export class MouthShapes {
  private readonly tiles = new Map<string, HTMLElement>();

  constructor(private readonly pose: Crossfade) {
    for (const curve of pose.names.filter((name) => name.startsWith(PREFIX))) {
      const tile = document.createElement("li");
      tile.textContent = curve.slice(PREFIX.length);
      this.tiles.set(curve, tile);
    }
    byId("shapes").append(...this.tiles.values());
  }

  update(): void {
    for (const [curve, tile] of this.tiles) tile.style.setProperty("--weight", this.pose.get(curve).toFixed(2));
  }
}
