import { groupBy, range } from '../../numerics/lists.js';
import { InputError } from '../../spec/problems.js';
import { limits } from '../limits.js';
import { binWord, hasBins, type Column } from './columns.js';
import type { TableOptions, TableRow } from './rows.js';
import { columnName } from './write.js';

interface Options extends TableOptions {
  columns: (Column | undefined)[];
  headerLine: number;
}

/** One composition, as far as its lines list it. */
interface Sample extends TableRow {
  /** By group, then bin. */
  counts: Map<string | undefined, Map<number, number>>;
}

/** These hold for a whole sample. They need stand on only one of its lines. */
const shared = ['sampleSize', 'fishSampled', 'weight'];

/** The bins of a wide table. A long one has none in its header. */
function binColumns({ columns, file, headerLine: line, table }: Options): Column[] {
  const wide = columns.filter((column): column is Column => column?.bin !== undefined);
  const long = columns.filter((column) => column?.key === 'bin' || column?.key === 'count');
  if (!hasBins(table)) {
    if (long.length === 1 && columns.some((column) => column?.key === 'group')) return [];
    throw new InputError({ file, line, message: 'needs the two columns stock and count.' });
  }
  if (wide.length > 0 ? long.length === 0 : long.length === 2) return wide;
  const word = binWord(table);
  const message = `needs either the two columns ${word} and count, or a column for each bin, such as ${word}_1, ${word}_2.`;
  throw new InputError({ file, line, message });
}

function addLine(
  sample: Sample,
  { line, row }: TableRow,
  wide: Column[],
  { file, problems, warnings, table }: Options,
): void {
  const complain = (message: string): void => void problems.push({ file, line, message });
  const remedy = 'If they are two samples, tell them apart in a column named sample.';
  for (const key of shared) {
    if (row[key] === undefined || row[key] === (sample.row[key] ??= row[key])) continue;
    complain(
      `${columnName(key)} is ${row[key]}, but ${sample.row[key]} earlier in the sample that starts on line ${sample.line}. Give that of the whole sample. ${remedy}`,
    );
  }
  const group = row.group as string | undefined;
  if (sample.counts.size > 0 && sample.counts.has(undefined) !== (group === undefined)) {
    return complain(`the sample that starts on line ${sample.line} has a group on only some of its lines. ${remedy}`);
  }
  if (wide.length === 0 && row.bin === undefined) return complain(`has no ${binWord(table)}.`);
  if (wide.length === 0 && row.count === undefined)
    warnings.push({ file, line, message: 'has no count, so its bin counts as empty.' });
  const listed = (wide.length > 0 ? wide.map(({ key, bin }) => [bin, row[key]]) : [[row.bin, row.count]]) as [
    number,
    number?,
  ][];
  const counts = sample.counts.get(group) ?? new Map<number, number>();
  sample.counts.set(group, counts);
  for (const [bin, count] of listed) {
    if (count === undefined) continue;
    if (counts.has(bin))
      return complain(
        `repeats a bin of the sample that starts on line ${sample.line}. Remove one of the two. ${remedy}`,
      );
    if (count < 0) complain(`a count cannot be ${count}. Write 0, or NA.`);
    counts.set(bin, Math.max(0, count));
  }
}

function samplesOf(records: TableRow[], wide: Column[], options: Options): Sample[] {
  const ofLine = new Set([...shared, 'sample', 'group', 'bin', 'count', ...wide.map(({ key }) => key)]);
  const identity = options.columns.flatMap((column) => (column && !ofLine.has(column.key) ? column.key : []));
  const keyOf = ({ line, row }: TableRow): unknown =>
    wide.length > 0 && row.group === undefined
      ? line
      : JSON.stringify([row.sample, ...identity.map((key) => row[key])]);
  return [...groupBy(records, keyOf).values()].map((lines) => {
    const [{ line, row: first }] = lines;
    const row = Object.fromEntries(identity.flatMap((key) => (key in first ? [[key, first[key]]] : [])));
    const sample: Sample = { line, row, counts: new Map() };
    for (const record of lines) addLine(sample, record, wide, options);
    return sample;
  });
}

function listedBins(samples: Sample[]): number[] {
  const bins = new Set(samples.flatMap(({ counts }) => [...counts.values()].flatMap((ofGroup) => [...ofGroup.keys()])));
  return [...bins].sort((first, second) => first - second);
}

/** In a long table that leaves its empty bins out, a gap in evenly spaced bins is empty too. */
function longBins(samples: Sample[], { file, warnings, table }: Options): number[] {
  const bins = listedBins(samples);
  const isFull = ({ counts }: Sample): boolean => [...counts.values()].every(({ size }) => size === bins.length);
  const listsZeros = samples.some(({ counts }) =>
    [...counts.values()].some((ofGroup) => [...ofGroup.values()].includes(0)),
  );
  if (listsZeros || samples.every(isFull) || bins.length > limits.columns) return bins;
  const width = Math.min(...bins.slice(1).map((bin, place) => bin - bins[place]));
  const steps = bins.map((bin) => (bin - bins[0]) / width);
  const last = Math.round(steps[steps.length - 1]);
  if (last < bins.length || last > limits.columns || steps.some((step) => Math.abs(step - Math.round(step)) > 1e-6))
    return bins;
  const listed = new Map(bins.map((bin, place) => [Math.round(steps[place]), bin]));
  const even = range(0, last).map((step) => listed.get(step) ?? Number((bins[0] + step * width).toPrecision(12)));
  const added = even.filter((_, step) => !listed.has(step));
  warnings.push({
    file,
    line: samples[0].line,
    message: `no line has ${binWord(table)} ${added.slice(0, 8).join(', ')}${added.length > 8 ? ', …' : ''}, so such bins count as empty. If the bins are uneven, list the empty ones with a count of 0.`,
  });
  return even;
}

/** Fleets that share a table share its bins and may differ in groups, and either can be a slip. */
function warnOfUnlisted(samples: Sample[], bins: number[], { file, warnings }: Options): void {
  for (const [fleet, own] of groupBy(samples, ({ row }) => row.fleet)) {
    const [{ line }, last] = [own[0], listedBins(own).at(-1)];
    if (last !== bins.at(-1)) {
      warnings.push({
        file,
        line,
        message: `fleet "${fleet}" lists no bin above ${last}, so those up to ${bins.at(-1)} count as empty. If ${last} is its plus group, give it a file of its own.`,
      });
    }
    const most = own.reduce((count, { counts }) => Math.max(count, counts.size), 0);
    const short = own.filter(
      ({ counts }) =>
        counts.size < most && !counts.has(undefined) && [...counts.values()].some(({ size }) => size < bins.length),
    );
    for (const sample of short) {
      warnings.push({
        file,
        line: sample.line,
        message:
          'lists fewer groups than other samples, so it is compared with those groups alone. If another had no fish, list it with a count of 0.',
      });
    }
  }
}

/** Gathers the lines of a long or wide table into compositions. A bin that a sample does not list is empty. */
export function compositionsOf(records: TableRow[], options: Options): TableRow[] {
  const { file, warnings, headerLine } = options;
  const wide = binColumns(options).sort((first, second) => Number(first.bin) - Number(second.bin));
  const binned = hasBins(options.table) ? records : records.map(({ line, row }) => ({ line, row: { ...row, bin: 0 } }));
  const samples = samplesOf(binned, wide, options).filter((sample) => {
    const empty = [...sample.counts.values()].every(({ size }) => size === 0);
    if (empty) warnings.push({ file, line: sample.line, message: 'has no counts, so it is left out.' });
    return !empty;
  });
  const binsByMethod = new Map<unknown, number[]>();
  for (const [method, own] of groupBy(samples, ({ row }) => row.method)) {
    const bins = wide.length > 0 ? wide.map(({ bin }) => Number(bin)) : longBins(own, options);
    if (bins.length * own.reduce((groups, { counts }) => groups + counts.size, 0) > limits.cells) {
      throw new InputError({
        file,
        line: headerLine,
        message: `has ${own.length} samples of ${bins.length} bins, and the limit is ${limits.cells} counts. Put the fish into bins.`,
      });
    }
    warnOfUnlisted(own, bins, options);
    binsByMethod.set(method, bins);
  }
  return samples.map(({ line, row, counts }) => {
    const bins = binsByMethod.get(row.method) ?? [];
    const groups = counts.has(undefined) ? {} : { groups: [...counts.keys()] };
    return {
      line,
      row: {
        ...row,
        ...groups,
        bins,
        counts: [...counts.values()].flatMap((ofGroup) => bins.map((bin) => ofGroup.get(bin) ?? 0)),
      },
    };
  });
}
