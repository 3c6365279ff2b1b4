/** Markup in a link. It rides in the fragment, which no server is sent, as `#v1=` and deflated text in URL-safe base 64. */
const MAX_MARKUP_BYTES = 8 * 2 ** 20;

export async function dataUrlOf(blob: Blob): Promise<string> {
  const reader = new FileReader();
  reader.readAsDataURL(blob);
  await new Promise((resolve) => (reader.onloadend = resolve));
  return reader.result as string;
}

export async function linkTo(markup: string): Promise<string> {
  const packed = await new Response(
    new Blob([markup]).stream().pipeThrough(new CompressionStream('deflate-raw')),
  ).blob();
  const text = (await dataUrlOf(packed))
    .replace(/^.*,|=/g, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_');
  return `${location.href.split('#')[0]}#v1=${text}`;
}

/** @throws If it is damaged or too large. */
export async function markupIn(text: string): Promise<string> {
  const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
    character.charCodeAt(0),
  );
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform: (chunk, stream) =>
      (size += chunk.length) > MAX_MARKUP_BYTES ? stream.error() : stream.enqueue(chunk),
  });
  return new Response(
    new Blob([bytes])
      .stream()
      .pipeThrough(new DecompressionStream('deflate-raw'))
      .pipeThrough(limit),
  ).text();
}
