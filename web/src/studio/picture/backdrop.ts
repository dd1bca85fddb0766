import {
  BufferGeometry,
  Color,
  LinearFilter,
  LinearSRGBColorSpace,
  Matrix4,
  Mesh,
  type PerspectiveCamera,
  ShaderMaterial,
  Texture,
  Vector3,
  Vector4,
  VideoFrameTexture,
  VideoTexture,
} from "three";
import type { Crop } from "../moment";
import type { Picture, Spot } from "../show";
import { fragmentShader, vertexShader } from "./backdrop-shader";
import type { BackgroundFeed } from "./background-feed";
import { ASPECT } from "./projection";

const CORNERS = [new Vector3(-1, -1, 0), new Vector3(3, -1, 0), new Vector3(-1, 3, 0)];

/** What is behind the character: the built-in set, a feed, a key colour, or nothing. */
export class Backdrop extends Mesh<BufferGeometry, ShaderMaterial> {
  private readonly uniforms = {
    unproject: { value: new Matrix4() },
    area: { value: new Vector4() },
    map: { value: new Texture() },
    colour: { value: new Color() },
    spots: { value: new Vector4() },
  };

  constructor() {
    super(new BufferGeometry().setFromPoints(CORNERS), new ShaderMaterial({ vertexShader, fragmentShader }));
    Object.assign(this.material, { uniforms: this.uniforms, depthTest: false, depthWrite: false });
    Object.assign(this, { frustumCulled: false, renderOrder: -Infinity });
  }

  configure(
    output: Picture["output"],
    keyColour: string,
    feed: BackgroundFeed | undefined,
    first: Spot,
    second = first,
  ): void {
    const defines = { FEED: output === "composite" && feed !== undefined, SET: output === "composite" };
    if (defines.FEED !== this.material.defines.FEED || defines.SET !== this.material.defines.SET) {
      Object.assign(this.material, { defines, needsUpdate: true });
    }
    this.visible = output !== "transparent";
    this.uniforms.colour.value.setStyle(keyColour, LinearSRGBColorSpace);
    this.uniforms.spots.value.set(first.x, -first.y, second.x, -second.y);
  }

  update(camera: PerspectiveCamera, crop: Crop, feed: BackgroundFeed | undefined): void {
    const { unproject, area, map } = this.uniforms;
    unproject.value.copy(camera.projectionMatrixInverse);
    const [width = 0, height = 0] = feed?.size ?? [];
    if (!feed?.element || width === 0) return;
    // A hidden page gets no frame callbacks, but it may still be recording, so it reads the element itself.
    const source = (!document.hidden && feed.frame) || feed.element;
    const isNextFrame = !(source instanceof HTMLElement) && map.value instanceof VideoFrameTexture;
    if (map.value.image !== source && isNextFrame) Object.assign(map.value, { image: source, needsUpdate: true });
    else if (map.value.image !== source) {
      map.value.dispose();
      map.value = textureOf(source);
    }
    if (document.hidden && map.value instanceof VideoTexture) map.value.needsUpdate = true;
    // A feed of another shape fills the picture, and loses what sticks out.
    const [across, up] = [Math.min(1, (ASPECT * height) / width), Math.min(1, width / height / ASPECT)];
    area.value.set(0.5 + (across * crop.x) / 2, 0.5 + (up * crop.y) / 2, across * crop.share, up * crop.share);
  }
}

function textureOf(image: HTMLVideoElement | HTMLImageElement | VideoFrame): Texture {
  const still = () => (image instanceof HTMLImageElement ? new Texture() : new VideoFrameTexture());
  const texture = image instanceof HTMLVideoElement ? new VideoTexture(image) : still();
  return Object.assign(texture, { image, magFilter: LinearFilter, needsUpdate: true });
}
