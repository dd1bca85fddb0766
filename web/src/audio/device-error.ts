/** A microphone or camera did not open. The message is written for the user. */
export class DeviceError extends Error {
  constructor(
    message: string,
    private readonly device: "microphone" | "camera",
    override readonly cause: Error,
  ) {
    super(message);
  }

  /** Calls `onGone` once the device has been allowed, or one has been plugged in. */
  async watch(onGone: () => void, signal: AbortSignal): Promise<void> {
    if (this.cause.name !== "NotAllowedError") {
      navigator.mediaDevices?.addEventListener("devicechange", onGone, { signal });
      return;
    }
    // Firefox before version 132 knows neither name.
    const permission = await navigator.permissions.query({ name: this.device }).catch(() => undefined);
    permission?.addEventListener("change", () => permission.state === "denied" || onGone(), { signal });
  }
}
