import { declareCapture } from "../audio/session";

/**
 * Cameras or microphones, as ids by label. A show names them by label, since each browser has its own ids.
 * It is empty until the page has been allowed one.
 */
export async function listDevices(kind: "audioinput" | "videoinput"): Promise<Map<string, string>> {
  const ids = new Map<string, string>();
  for (const device of (await navigator.mediaDevices?.enumerateDevices()) ?? []) {
    if (device.kind !== kind || !device.label || ["default", "communications"].includes(device.deviceId)) continue;
    let label = device.label;
    for (let number = 2; ids.has(label); number++) label = `${device.label} (${number})`;
    ids.set(label, device.deviceId);
  }
  return ids;
}

/** A missing device is an error, since a fallback such as a laptop's own would go on air. "" is the default device. */
export async function findDevice(kind: "audioinput" | "videoinput", label: string): Promise<string | undefined> {
  if (!label || !navigator.mediaDevices) return undefined;
  let ids = await listDevices(kind);
  if (ids.size === 0) {
    const endCapture = declareCapture();
    const asking = navigator.mediaDevices.getUserMedia(kind === "audioinput" ? { audio: true } : { video: true });
    const stream = await asking.catch(() => undefined);
    if (stream) ids = await listDevices(kind);
    for (const track of stream?.getTracks() ?? []) track.stop();
    endCapture();
    // The caller's own request will fail too, and it can say why.
    if (!stream) return undefined;
  }
  if (!ids.has(label)) throw new Error(`“${label}” is not plugged in. Plug it in, or choose another.`);
  return ids.get(label);
}
