export const POLL_MS = 10;

/** Tells when the GPU has finished the last frame, without waiting for it. */
export class GpuClock {
  /** What the last frame took, or until there has been one, a guess. */
  costMs = 16;
  finishedAt = 0;
  #gl: WebGL2RenderingContext;
  #fence: WebGLSync | null = null;
  #timer = 0;
  #startedAt = 0;

  constructor(gl: WebGL2RenderingContext, signal: AbortSignal) {
    this.#gl = gl;
    signal.addEventListener('abort', () => clearInterval(this.#timer));
  }

  get isBusy(): boolean {
    return this.#fence !== null;
  }

  start(): void {
    this.#startedAt = performance.now();
  }

  /** Times the frame that has been sent since `start()`. */
  awaitFinish(): void {
    const gl = this.#gl;
    const start = this.#startedAt;
    this.#stop();
    this.#fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.#timer = setInterval(() => {
      if (this.#fence && gl.getSyncParameter(this.#fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return;
      this.#stop();
      this.finishedAt = performance.now();
      this.costMs = this.finishedAt - start;
    }, POLL_MS);
  }

  #stop(): void {
    clearInterval(this.#timer);
    this.#gl.deleteSync(this.#fence);
    this.#fence = null;
  }
}
