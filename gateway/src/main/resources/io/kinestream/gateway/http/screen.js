// Keeps the screen on, since a browser gives no motion once it locks.

/** @type {Promise<WakeLockSentinel | null> | undefined} */
let lock;

/**
 * Safari grants the first lock only during a tap, and every browser drops it when the page is hidden.
 * @returns {Promise<boolean>} whether it was granted
 */
export async function keepScreenOn() {
  releaseScreen();
  lock = navigator.wakeLock?.request("screen").catch(() => null);
  return Boolean(await lock);
}

export function releaseScreen() {
  lock?.then((granted) => granted?.release());
  lock = undefined;
}
