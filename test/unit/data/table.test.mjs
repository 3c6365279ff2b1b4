import { it } from 'node:test';
import { expect, featureOf, lookOf, tableOf } from '../support.mjs';

const DOT = lookOf('marker');
const dots = (count, values = () => undefined) =>
  Array.from({ length: count }, (_, i) => featureOf(i, DOT, [i / 100, 0], values(i)));

it('a row keeps its id and its values through edits to others', () => {
  const [a, b, c] = dots(3, (i) => ({ fill: 0xff000000 + i }));
  const { table } = tableOf([a, b, c]);
  const { id } = table.rowOf(c);
  const { batches } = tableOf([c, ...dots(2), a], table);
  expect([table.rowOf(c).id, batches[0].values.get(id, 'fill')]).to.eql([id, 0xff000002]);
  expect(new Set(batches[0].rows.map((row) => row.id)).size).to.equal(4);
  expect(table.rowOf(b)).to.equal(undefined);
});

it('a feed that is replaced again and again reuses ids, and inherits no values', () => {
  const { table } = tableOf(dots(10, () => ({ 'stroke-width': 9 })));
  for (let round = 0; round < 20; round++) {
    const [{ rows, values, widestPx }] = tableOf(dots(10), table).batches;
    expect(Math.max(...rows.map(({ id }) => id))).to.be.below(20);
    expect([widestPx, ...rows.filter(({ id }) => values.get(id, 'stroke-width'))]).to.eql([0]);
  }
});

it('an edit reads one row and revises one batch', () => {
  const sources = dots(9000);
  const { table, batches } = tableOf(sources);
  const read = [];
  table.invalidate(sources[5000]);
  table.read(
    () =>
      ({ source }) => (read.push(source.name), source),
    Infinity,
  );
  expect([read, batches.map(({ revision }) => revision)]).to.eql([[5000], [1, 2, 1]]);
});

it('a run that grows fills its last batch, and leaves the full ones as they are', () => {
  const sources = dots(10_000);
  const { table, batches } = tableOf(sources.slice(0, 5000));
  const read = [];
  const grown = table.extend(batches, sources.slice(5000), 0, 10_000);
  table.read(
    () =>
      ({ source }) => (read.push(source), source),
    Infinity,
  );
  expect(grown.map(({ rows, revision }) => [rows.length, revision])).to.eql([
    [4096, 1],
    [4096, 2],
    [1808, 1],
  ]);
  expect(grown.flatMap(({ rows }) => rows.map(({ source }) => source.name))).to.eql(
    sources.map(({ name }) => name),
  );
  expect(read.length).to.equal(5000);
});
