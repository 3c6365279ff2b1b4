import { it } from 'node:test';
import { OSMTILE } from '../../../src/crs/built-in.js';
import { Clusters } from '../../../src/data/clusters.js';
import { clusterOf } from '../../../src/data/row.js';
import { expect, featureOf, lookOf, tableOf } from '../support.mjs';

const [DOT, LATE] = [lookOf('marker'), lookOf('marker', { minZoom: 5 })];

function grouped(sources, level, clusters = new Clusters(OSMTILE), run = tableOf(sources).batches) {
  const { filter, batches } = clusters.group(run, level, (look) => level >= look.minZoom);
  return {
    kept: run[0].rows.filter(filter).map(({ source }) => source.name),
    clusters: batches.flatMap(({ rows }) => rows.map(({ source }) => clusterOf.get(source))),
  };
}

it('counts only the points that are shown at the level', () => {
  const sources = [DOT, DOT, LATE].map((look, i) => featureOf(i, look, [i / 100, 0]));
  const [clusters, run] = [new Clusters(OSMTILE), tableOf(sources).batches];
  const counts = [2, 5, 4].map((level) => grouped(sources, level, clusters, run).clusters[0].count);
  expect(counts).to.eql([2, 3, 2]);
});

it('opens at the first level where its points are apart, and leaves other shapes alone', () => {
  const road = featureOf('road', lookOf('line'), [0, 0, 1, 1]);
  const sources = [featureOf('a', DOT, [0, 0]), featureOf('b', DOT, [1, 0]), road];
  const { kept, clusters } = grouped(sources, 2);
  // A degree is 46 px at level 6, and 91 px at level 7.
  expect([kept, clusters[0].opensAt()]).to.eql([['road'], 7]);
  expect(grouped(sources, 7)).to.eql({ kept: ['a', 'b', 'road'], clusters: [] });
});

it('lists points at one address, however that is written, rather than opening', () => {
  const sources = [-170, 190, -170].map((lon, i) => featureOf(i, DOT, [lon, 5]));
  const [cluster] = grouped(sources, 2).clusters;
  expect(cluster.opensAt()).to.equal(undefined);
  expect(cluster.members().map(({ source }) => source.name)).to.eql([0, 1, 2]);
});
