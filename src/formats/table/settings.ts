import { loadSystem } from '../../crs/epsg.js';
import type { DataFile } from '../data-file.js';

/** What the author has said about a table. */
export interface TableSettings {
  latColumn?: string;
  lonColumn?: string;
  geometryColumn?: string;
  /** Whether `crs` names a system of eastings and northings. */
  isProjected?: boolean;
  lang?: string;
  needsNoPlaces?: boolean;
  warn: (message: string) => void;
}

export async function settingsOf({ layer, warn, context }: DataFile): Promise<TableSettings> {
  const attribute = (name: string): string | undefined =>
    layer.getAttribute(name)?.trim() || undefined;
  const crs = attribute('crs');
  return {
    latColumn: attribute('lat-column'),
    lonColumn: attribute('lon-column'),
    geometryColumn: attribute('geometry-column'),
    isProjected: crs !== undefined && !(await loadSystem(crs)).isInDegrees,
    lang: layer.closest('[lang]')?.getAttribute('lang') ?? undefined,
    warn,
    needsNoPlaces: context.needsNoPlaces,
  };
}
