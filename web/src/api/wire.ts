// The binary messages of the live WebSocket, as docs/reference/server.md describes them.
import type { LiveFrame } from "../animation/live-feed";

export const VERSION = 1;

export interface Hello {
  version: number;
  fps: number;
  curves: string[];
  visemes: string[];
}

const OFFSET = { number: 0, pitch: 4, energy: 8, viseme: 12, phone: 13, curves: 20 };
const CURVE_SCALE = 10_000;
const utf8 = new TextDecoder();

export function* unpackFrames(message: ArrayBuffer, { curves, visemes }: Hello): Generator<LiveFrame> {
  const size = OFFSET.curves + 2 * curves.length;
  for (let start = 0; start + size <= message.byteLength; start += size) {
    const view = new DataView(message, start, size);
    const phone = new Uint8Array(message, start + OFFSET.phone, OFFSET.curves - OFFSET.phone);
    yield {
      number: view.getUint32(OFFSET.number, true),
      pitch: view.getFloat32(OFFSET.pitch, true),
      energy: view.getFloat32(OFFSET.energy, true),
      viseme: visemes[view.getUint8(OFFSET.viseme)] ?? "sil",
      phone: utf8.decode(phone).replaceAll("\0", ""),
      names: curves,
      values: curves.map((_, index) => view.getInt16(OFFSET.curves + 2 * index, true) / CURVE_SCALE),
    };
  }
}
