import { addDerived } from '../registry.js';

/** Makes a projection known from its name alone. @throws If the name is one that we know how to work out, and it cannot be. */
export async function deriveProjection(name: string): Promise<void> {
  const projection = await (await import('./named.js')).projectionNamed(name);
  if (projection) addDerived(name, projection);
}
