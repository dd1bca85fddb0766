import {
  CanvasTexture,
  Mesh,
  MeshBasicMaterial,
  NearestFilter,
  OrthographicCamera,
  PlaneGeometry,
  SRGBColorSpace,
} from "three";

import type { StudioLink } from "../link";
import type { Mixer } from "../picture/mixer";
import { CaptionPainter } from "./painter";

/** Draws the captions into the program's own picture, so that a recording has them. `isWanted` overrules the show. */
export function overlayCaptions(link: StudioLink, mixer: Mixer, isWanted?: boolean): void {
  const painter = new CaptionPainter(link, document.createElement("canvas"));
  const map = new CanvasTexture(painter.canvas);
  Object.assign(map, { colorSpace: SRGBColorSpace, generateMipmaps: false, minFilter: NearestFilter });
  const material = new MeshBasicMaterial({ map, transparent: true, toneMapped: false, depthTest: false });
  const strip = new Mesh(new PlaneGeometry().translate(0.5, -0.5, 0), material);
  // The picture is one unit each way, with its top left corner at the origin.
  const camera = new OrthographicCamera(0, 1, 0, -1, -1, 1);
  let size = "";

  mixer.overlays.add((renderer) => {
    if (painter.isEmpty || !(isWanted ?? painter.layout?.on_program)) return;
    const { width, height } = renderer.domElement;
    if (painter.paint(width, height)) {
      // A texture cannot change its size.
      if (size !== `${width} ${painter.canvas.height}`) map.dispose();
      size = `${width} ${painter.canvas.height}`;
      map.needsUpdate = true;
      strip.position.y = -painter.top / height;
      strip.scale.y = painter.canvas.height / height;
    }
    renderer.render(strip, camera);
  });
}
