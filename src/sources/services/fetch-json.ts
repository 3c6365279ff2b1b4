import type { FileContext } from '../../formats/data-file.js';
import { isObject, parseJson, type JsonObject } from '../../formats/geojson-reader.js';
import { serverError } from '../../formats/json/replies.js';
import { decodeText } from '../../markup/documents/encoding.js';

/** A service's description of itself. @throws In the server's words, if it is an error report. */
export async function fetchJson(
  url: string,
  context: FileContext,
  type = 'application/json',
): Promise<JsonObject> {
  const { bytes, contentType } = await context.fetch(url, {
    headers: { Accept: `${type}, */*;q=0.1` },
  });
  const json = parseJson(decodeText(bytes, contentType));
  if (!isObject(json)) throw new Error('it is not that kind of service');
  if (json.error) throw serverError(json) ?? new Error('the server answered with an error');
  return json;
}
