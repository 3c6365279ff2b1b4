/** Files that a visitor has dropped or pasted. Each has a URL only while its layer is in a page. */
import { releaseFile, urlOfFile } from '../sources/network/local-files.js';

const files = new WeakMap<Element, { file: File; url: string; isReleased: boolean }>();

/** Ties a file to a layer, and returns the `src` that names it. */
export function lendFile(layer: Element, file: File): string {
  const url = urlOfFile(file);
  files.set(layer, { file, url, isReleased: false });
  return url;
}

/** Lets go of a layer's file if the layer has left the page, or names something else now. */
export function releaseUnusedFile(layer: Element): void {
  const lent = files.get(layer);
  const isNamed = layer.getAttribute('src') === lent?.url;
  if (!lent || (isNamed && layer.isConnected)) return;
  releaseFile(lent.url);
  lent.isReleased = true;
  if (!isNamed) files.delete(layer);
}

/** A new `src` for a layer that has come back after its file was released. */
export function renewedSrc(layer: Element): string | undefined {
  const lent = files.get(layer);
  return lent?.isReleased ? lendFile(layer, lent.file) : undefined;
}
