// MediaRecorder writes a file as a stream, with no duration and no index, so players and editors cannot seek in it.
import {
  type AudioCodec,
  BlobSource,
  EncodedAudioPacketSource,
  type EncodedPacket,
  EncodedPacketSink,
  EncodedVideoPacketSource,
  Input,
  type InputTrack,
  MATROSKA,
  MP4,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
  type VideoCodec,
  WEBM,
  WebMOutputFormat,
} from "mediabunny";

interface Copy {
  packets: AsyncGenerator<EncodedPacket, void>;
  add(packet: EncodedPacket): Promise<void>;
  next?: EncodedPacket | undefined;
}

/** The same frames and sound in a file that has a duration and an index. Nothing is encoded again. */
export async function remux(film: Blob): Promise<Blob> {
  // A Blob, which the browser moves to the disk as it grows.
  let file = new Blob();
  const write = ({ data, position }: StreamTargetChunk) => {
    file = new Blob([file.slice(0, position), data, file.slice(position + data.length)], { type: film.type });
  };
  const output = new Output({
    format: film.type === "video/mp4" ? new Mp4OutputFormat({ fastStart: false }) : new WebMOutputFormat(),
    target: new StreamTarget(new WritableStream({ write }), { chunked: true }),
  });
  const copies: Copy[] = [];
  for (const track of await inputOf(film).getTracks()) {
    const copy = { packets: new EncodedPacketSink(track).packets(), add: await addTrack(output, track) };
    copies.push({ ...copy, next: (await copy.packets.next()).value ?? undefined });
  }
  await output.start();
  // In order of time, or the muxer would hold one track in memory until the other came.
  const timeOf = ({ next }: Copy) => next?.timestamp ?? Infinity;
  for (;;) {
    const copy = copies.reduce((earliest, other) => (timeOf(other) < timeOf(earliest) ? other : earliest));
    if (!copy.next) break;
    await copy.add(copy.next);
    copy.next = (await copy.packets.next()).value ?? undefined;
  }
  await output.finalize();
  return file;
}

/** Whether a film has an alpha channel. Undefined while too little of it has been written to tell. */
export async function alphaOf(film: Blob): Promise<boolean | undefined> {
  const track = await inputOf(film)
    .getPrimaryVideoTrack()
    .catch(() => null);
  return track?.canBeTransparent();
}

function inputOf(film: Blob): Input {
  return new Input({ source: new BlobSource(film), formats: [WEBM, MATROSKA, MP4] });
}

async function addTrack(output: Output, track: InputTrack): Promise<Copy["add"]> {
  if (track.isVideoTrack()) {
    const source = new EncodedVideoPacketSource((await track.getCodec()) as VideoCodec);
    const decoderConfig = (await track.getDecoderConfig()) ?? undefined;
    output.addVideoTrack(source, { canBeTransparent: await track.canBeTransparent() });
    return (packet) => source.add(packet, { decoderConfig });
  }
  if (!track.isAudioTrack()) return async () => {};
  const source = new EncodedAudioPacketSource((await track.getCodec()) as AudioCodec);
  const decoderConfig = (await track.getDecoderConfig()) ?? undefined;
  output.addAudioTrack(source);
  return (packet) => source.add(packet, { decoderConfig });
}
