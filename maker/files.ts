/** The files that a map uses. The markup names a dropped file as if it lay beside the page. */
import type { RequestTransform } from '../elements/mapml.js';

/** By the address that its name leads to. */
export const dropped = new Map<string, { file: File; url: string }>();

/** What the map has asked this site for, which a downloaded page must bring along. */
export const borrowed = new Set<string>();

/** Returns its `src`. */
export function addFile(file: File): string {
  const src = file.name.replace(/[%#?:\\{}]/g, encodeURIComponent);
  for (const { url } of dropped.values()) URL.revokeObjectURL(url);
  dropped.clear();
  dropped.set(new URL(src, document.baseURI).href, { file, url: URL.createObjectURL(file) });
  return src;
}

export const transformRequest: RequestTransform = ({ url }) => {
  const [address] = url.split('#');
  const local = dropped.get(address);
  if (!local && address.startsWith(`${location.origin}/`)) borrowed.add(address);
  return { url: local?.url };
};
