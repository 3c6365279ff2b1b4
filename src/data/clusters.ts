/** Groups a layer's points where they crowd. Loaded on demand. */
import Supercluster from 'supercluster';
import { engineResolution, engineZoom, fromEngine, planeOf, toEngine } from '../crs/plane.js';
import { FeatureTable } from './table.js';
import type { Batch, DataFeature, FeatureSource, Look, Part, Row } from './row.js';
import { sameItems } from '../support/lists.js';
import type { View } from '../view/view.js';

const RADIUS_PX = 50;

const CLUSTER_LOOK: Look = {
  kind: 'marker',
  path: [['class', 'map-cluster']],
  group: [
    ['role', 'button'],
    ['aria-expanded', 'false'],
  ],
  minZoom: 0,
  maxZoom: Infinity,
};

const isLonePoint = ({ parts }: Row): boolean =>
  parts.length === 1 && parts[0].look.kind === 'marker' && parts[0].paths[0]?.length === 2;

export class Clusters {
  #table = new FeatureTable<FeatureSource>();
  #version: unknown[] = [];
  #level = -1;
  #points: Row[] = [];
  #others: Row[] = [];
  #index?: Supercluster<{ row: number }>;
  #batches: Batch[] = [];

  /** The same features as `batches` hold, with crowded points replaced by clusters. */
  group(batches: Batch[], view: View): Batch[] {
    const version = batches.flatMap((batch) => [batch, batch.revision]);
    const hasChanged = !sameItems(version, this.#version);
    if (hasChanged) this.#load(batches, view);
    this.#version = version;
    // At the deepest level every point is shown, since no zooming could part them.
    const level = view.zoom < view.maxZoom ? view.zoom : Infinity;
    if (hasChanged || level !== this.#level) this.#arrange(view, level, hasChanged);
    this.#level = level;
    return this.#batches;
  }

  #load(batches: Batch[], { projection }: View): void {
    const plane = planeOf(projection);
    const rows = batches.flatMap((batch) => batch.rows);
    this.#points = rows.filter(isLonePoint);
    this.#others = rows.filter((row) => !isLonePoint(row));
    const maxZoom = Math.min(
      24,
      Math.floor(engineZoom(plane, projection.resolution(projection.maxZoom))),
    );
    this.#index = new Supercluster<{ row: number }>({ radius: RADIUS_PX, maxZoom }).load(
      this.#points.map(({ box }, row) => ({
        type: 'Feature',
        properties: { row },
        geometry: { type: 'Point', coordinates: toEngine(plane, box[0], box[1]) },
      })),
    );
  }

  #arrange({ projection }: View, level: number, hasChanged: boolean): void {
    const plane = planeOf(projection);
    const index = this.#index!;
    const parts = new Map<FeatureSource, readonly Part[]>(
      this.#others.map((row) => [row.source, row.parts]),
    );
    const show = (row: Row): unknown => parts.set(row.source, row.parts);
    if (level === Infinity) this.#points.forEach(show);
    else {
      for (const { properties, geometry } of index.getClusters(
        [-180, -90, 180, 90],
        Math.max(0, Math.floor(engineZoom(plane, projection.resolution(level)))),
      )) {
        if (!('cluster' in properties)) show(this.#points[properties.row]);
        else {
          const opensAt = (): number =>
            Math.max(
              level + 1,
              Math.ceil(
                projection.zoomAt(
                  engineResolution(plane, index.getClusterExpansionZoom(properties.cluster_id)),
                ) - 1e-6,
              ),
            );
          const source: DataFeature = {
            properties: { count: properties.point_count_abbreviated },
            cluster: { count: properties.point_count, opensAt },
          };
          parts.set(source, [
            {
              look: CLUSTER_LOOK,
              paths: [fromEngine(plane, [geometry.coordinates[0], geometry.coordinates[1]])],
              link: undefined,
            },
          ]);
        }
      }
    }
    [this.#batches] = this.#table.setRuns([[...parts.keys()]], 0);
    if (hasChanged) this.#table.invalidateAll();
    this.#table.read(
      () =>
        ({ source }) =>
          parts.get(source)!,
      Infinity,
    );
  }
}
