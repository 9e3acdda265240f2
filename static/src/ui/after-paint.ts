/** A hidden tab paints nothing, so this is the longest wait. */
const LATEST_MILLISECONDS = 100;

/** Resolves once the next frame has been painted. */
export function afterPaint(): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, LATEST_MILLISECONDS);
    requestAnimationFrame(() => setTimeout(resolve));
  });
}
