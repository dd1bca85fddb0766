import { Color, MathUtils, SRGBColorSpace } from "three";

const SIZE = [64, 36] as const;
// The brighter half of a well exposed picture has about this luminance.
const USUAL_LUMINANCE = 0.35;
// A picture's colour cast comes from its surfaces as well as its lamps, so only this share of it is used.
const CAST_SHARE = 0.4;

/** A first guess at a picture's light, from the mean of its brighter half. */
export function lightOf(picture: CanvasImageSource): { colour: string; brightness: number } {
  const context = new OffscreenCanvas(...SIZE).getContext("2d") as OffscreenCanvasRenderingContext2D;
  context.drawImage(picture, 0, 0, ...SIZE);
  const { data } = context.getImageData(0, 0, ...SIZE);
  const pixels = Array.from({ length: data.length / 4 }, (_, at) => {
    const [red = 0, green = 0, blue = 0] = data.subarray(4 * at);
    return new Color().setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
  });
  const brighter = pixels.sort((a, b) => luminance(b) - luminance(a)).slice(0, pixels.length / 2);
  const mean = brighter.reduce((sum, pixel) => sum.add(pixel), new Color(0.1, 0.1, 0.1));
  mean.multiplyScalar(1 / brighter.length);
  // Lamps vary only from warm to cool. A green or purple cast comes from surfaces, and would make the skin look ill.
  const cast = [mean.r, Math.sqrt(mean.r * mean.b), mean.b];
  const tint = new Color().fromArray(cast.map((channel) => Math.max(channel / Math.max(...cast), 0.3) ** CAST_SHARE));
  const brightness = Math.sqrt(luminance(mean) / USUAL_LUMINANCE) / luminance(tint);
  return {
    colour: `#${tint.getHexString()}`,
    brightness: Math.round(100 * MathUtils.clamp(brightness, 0.3, 1.2)) / 100,
  };
}

function luminance({ r, g, b }: Color): number {
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}
