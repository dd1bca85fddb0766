const SLOW_SECONDS = 0.1;
const REST_SHARE = 0.25;

/**
 * Keeps slow graphics, such as software WebGL, from queueing pictures: they would show an old pose and freeze the
 * controls. On graphics that keep up it never holds a picture back.
 */
export class DrawPacer {
  private unfinished: { fence: WebGLSync; since: number } | undefined;
  private lastSeconds = Infinity;
  private isSlow = true;
  private restUntil = 0;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Calls `draw`, unless the graphics are behind. */
  pace(seconds: number, draw: () => void): void {
    const { gl } = this;
    this.checkFence(seconds);
    if (this.isSlow && (this.unfinished || seconds < this.restUntil)) return;
    draw();
    if (this.unfinished) return;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    this.unfinished = fence ? { fence, since: seconds } : undefined;
  }

  private checkFence(seconds: number): void {
    const { gl, unfinished } = this;
    if (!unfinished || gl.getSyncParameter(unfinished.fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return;
    gl.deleteSync(unfinished.fence);
    this.unfinished = undefined;
    // One slow frame may come from compiling a shader or from a hidden tab, so only two in a row count as slow.
    const took = seconds - unfinished.since;
    const usual = Math.min(took, this.lastSeconds);
    this.isSlow = usual > SLOW_SECONDS;
    this.restUntil = Number.isFinite(this.lastSeconds) ? seconds + REST_SHARE * usual : 0;
    this.lastSeconds = took;
  }
}
