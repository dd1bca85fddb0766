// An iPhone's silent switch mutes Web Audio, unless the page has set the type of its audio session (W3C Audio Session).
// WebKit refuses the microphone under any type but "auto" and "play-and-record".

const session = Reflect.get(globalThis.navigator ?? {}, "audioSession") as { type: string } | undefined;
let microphones = 0;

/** Call it before playing sound in one of our own pages. */
export function declarePlayback(): void {
  if (session) session.type = microphones > 0 ? "play-and-record" : "playback";
}

/** Call it before opening a microphone, and call what it gives once that is closed. */
export function declareCapture(): () => void {
  let isOpen = true;
  microphones++;
  declarePlayback();
  return () => {
    if (isOpen) microphones--;
    isOpen = false;
    declarePlayback();
  };
}

/** For another site's page, which may open a microphone at any time, or may have chosen a type itself. */
export function declareEmbeddedPlayback(): void {
  if (session?.type === "auto") session.type = "play-and-record";
}
