export type Drawable = HTMLImageElement | HTMLCanvasElement;

/** Whether a script may see its pixels, which for one from another site takes CORS. */
export function isReadable(image: Drawable): boolean {
  try {
    const context = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
    context.drawImage(image, 0, 0, 1, 1, 0, 0, 1, 1);
    return Boolean(context.getImageData(0, 0, 1, 1));
  } catch {
    return false;
  }
}
