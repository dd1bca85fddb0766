// The binary message of the studio's WebSocket.
import type { BodyPose } from "../stage";
import type { Camera, CharacterNumber } from "./show";

export interface Hello {
  version: number;
  curves: string[];
  bones: string[];
}

/** The part of the camera's picture that a shot shows: its middle, from -1 to 1 rightward and upward, and its share. */
export type Crop = Record<"x" | "y" | "share", number>;

export interface Moment {
  character: CharacterNumber;
  /** Seconds on the server's clock. */
  time: number;
  camera: Camera;
  crop: Crop;
  names: string[];
  values: Float32Array;
  body: BodyPose;
  /** The microphone's level, from 0 to 1. */
  peak: number;
  /** The samples that end at this moment. */
  sound: Int16Array;
  sampleRate: number;
  /** Whether the sound is a line's or a recording's, and not the actor's. */
  isLine: boolean;
}

const OFFSET = { floats: 8, sampleRate: 64, isLine: 68, index: 70, numbers: 72 };
const CURVE_SCALE = 10_000;
const TURN_SCALE = 32_767;

export function unpackMoment(message: ArrayBuffer, { curves, bones }: Hello): Moment {
  const head = new DataView(message);
  const float = (index: number) => head.getFloat32(OFFSET.floats + 4 * index, true);
  const numbers = new Int16Array(message, OFFSET.numbers);
  const soundStart = curves.length + 4 * bones.length;
  const scaled = (start: number, end: number, scale: number) => {
    return new Float32Array(numbers.subarray(start, end)).map((number) => number / scale);
  };
  return {
    character: head.getUint16(OFFSET.index, true) ? 2 : 1,
    time: head.getFloat64(0, true),
    camera: {
      x: float(0),
      y: float(1),
      height: float(2),
      pan: float(3),
      tilt: float(4),
      roll: float(5),
      view: float(6),
    },
    crop: { x: float(7), y: float(8), share: float(9) },
    names: curves,
    values: scaled(0, curves.length, CURVE_SCALE),
    body: { rotations: scaled(curves.length, soundStart, TURN_SCALE), offset: [float(10), float(11), float(12)] },
    peak: float(13),
    sound: numbers.subarray(soundStart),
    sampleRate: head.getUint32(OFFSET.sampleRate, true),
    isLine: head.getUint16(OFFSET.isLine, true) !== 0,
  };
}
