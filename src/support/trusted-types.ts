interface Policy {
  createHTML: (text: string) => unknown;
  createScriptURL: (url: string) => unknown;
}

let policy: Policy | null | undefined;

/** The `mapml-gl` policy. It stays private to this module, whose two exports are all that it vouches for. */
function ownPolicy(): Policy | null {
  if (policy !== undefined) return policy;
  const factory = (
    globalThis as { trustedTypes?: { createPolicy: (name: string, rules: Policy) => Policy } }
  ).trustedTypes;
  try {
    policy =
      factory?.createPolicy('mapml-gl', {
        createHTML: (text) => text,
        createScriptURL: (url) => url,
      }) ?? null;
  } catch {
    // The page lists the policies it allows, and may have a default one instead.
    policy = null;
  }
  return policy;
}

/** Parses XML into a document with no window, where nothing runs or loads. It is for reading only. */
export function parseInertXml(text: string): Document {
  return new DOMParser().parseFromString(
    (ownPolicy()?.createHTML(text) ?? text) as string,
    'text/xml',
  );
}

export function vouchForWorker(url: string): unknown {
  return ownPolicy()?.createScriptURL(url) ?? url;
}
