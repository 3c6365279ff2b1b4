interface Policy {
  createScriptURL: (url: string) => unknown;
}

let policy: Policy | null | undefined;

/** The `mapml-gl` policy. It stays private to this module, and vouches only for our own workers. */
function ownPolicy(): Policy | null {
  if (policy !== undefined) return policy;
  const factory = (
    globalThis as { trustedTypes?: { createPolicy: (name: string, rules: Policy) => Policy } }
  ).trustedTypes;
  try {
    policy =
      factory?.createPolicy('mapml-gl', {
        createScriptURL: (url) => url,
      }) ?? null;
  } catch {
    // The page lists the policies it allows, and may have a default one instead.
    policy = null;
  }
  return policy;
}

export function vouchForWorker(url: string): unknown {
  return ownPolicy()?.createScriptURL(url) ?? url;
}
