// The captions alone, on a transparent page: a layer for a mixer or for OBS. It needs no WebGL.
import { CaptionPainter } from "../../studio/captions/painter";
import { StudioLink } from "../../studio/link";
import { byId } from "../../ui/dom";

const picture = byId("picture");
const painter = new CaptionPainter(new StudioLink("captions"), byId("captions"));

function draw(): void {
  requestAnimationFrame(draw);
  const [width, height] = [picture.clientWidth * devicePixelRatio, picture.clientHeight * devicePixelRatio];
  if (painter.paint(Math.round(width), Math.round(height))) {
    painter.canvas.style.top = `${painter.top / devicePixelRatio}px`;
  }
}
draw();
