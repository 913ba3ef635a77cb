/** Blocks the thread. It is for the few places that wait inside synchronous file work. */
export function pause(ms: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}
