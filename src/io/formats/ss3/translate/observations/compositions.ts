import { poolSample } from '../../../../../model/observations/compositions/pooling.js';
import { groupBy, total } from '../../../../../numerics/lists.js';
import type { CompositionSettings } from '../../../../../spec/observation.js';
import { constant, knownValues, lgamma } from '../../../../../tensor/index.js';
import type { Place } from '../../findings.js';
import { options } from '../../options/index.js';
import type { AgeSample, CompositionSetup, Sample } from '../../parse/compositions.js';
import { ageingErrorName } from './ageing-errors.js';
import { unless } from '../arithmetic.js';
import type { Context, FleetInput } from '../context.js';
import { poolingOf, sampleCounts } from './pooling.js';
import { adjustment, quantityOf, usedRows, type UsedRow } from './rows.js';

const { data: table } = options;

type Settings = NonNullable<FleetInput['observations']>;

/** SS3's factors to kg and cm. */
const toMetric = { kg: 1, lb: 0.4536, cm: 1, inches: 2.54 };

/** Refuses bins, given by their lower edges, among which SS3 does not share out the population's bins in full. */
function checkBins(
  { findings }: Context,
  { edges, sizes, place }: { edges: number[]; sizes: number[]; place: Place },
): void {
  const inside = (bin: number) =>
    edges.slice(1).filter((edge) => edge > sizes[bin] + 1e-9 && edge <= sizes[bin + 1] + 1e-9);
  if (sizes.some((_, bin) => inside(bin).length > 1)) findings.use(table.straddledBins, place);
}

function settingsOf(context: Context, setup: CompositionSetup, multiplier: number): CompositionSettings {
  const { model, numbers, findings } = context;
  const { distribution, parameter } = setup;
  if (setup.addedConstant < 0) findings.use(table.negativeConstant, setup.place);
  const isDirichlet = distribution === 'dirichletLinear' || distribution === 'dirichletSaturating';
  const dispersion = isDirichlet ? numbers.of(model.control.selectivity.dispersions[parameter - 1]) : undefined;
  return {
    distribution: isDirichlet ? 'dirichlet-multinomial' : undefined,
    [distribution === 'dirichletLinear' ? 'logTheta' : 'logConcentration']: dispersion,
    // A multiplier of 0 leaves every sample at the minimum size.
    sampleSizeMultiplier: unless(Math.max(multiplier, 1e-12), 1),
    minimumSampleSize: setup.minSampleSize,
    ...poolingOf(context, setup),
  };
}

/** The fields of a composition row. */
function rowOf(context: Context, { row, fields }: UsedRow<Sample>, bins: number[]) {
  const { groups, counts } = sampleCounts(context, row, bins);
  return { ...fields, quantity: quantityOf(context, row), sampleSize: row.sampleSize, groups, bins, counts };
}

/** Adds a fleet's length compositions to the table, and returns their settings. */
export function translateLengths(context: Context, fleet: number): Settings['lengthCompositions'] {
  const { lengths } = context.model.data;
  const multiplier = adjustment(context, 'lengths', fleet) ?? 1;
  const setups = lengths.setups[fleet];
  // Unlike those of ages, the shares of a super-period of lengths come after the variance adjustment.
  const shareOf = ({ sampleSize }: Sample) => Math.max(setups[0].minSampleSize, multiplier * sampleSize);
  const rows = usedRows(context, { kind: 'lengths', fleet, rows: lengths.rows, shareOf });
  if (rows.length === 0) return undefined;
  for (const used of rows)
    context.tables.lengthCompositions.push(context.at(used.row.place, rowOf(context, used, lengths.bins)));
  const { bins: edges, populationBins: sizes } = lengths;
  checkBins(context, { edges, sizes, place: rows[0].row.place });
  const splitsFirst = !sizes.some((edge) => Math.abs(edge - edges[1]) < 1e-9);
  if (splitsFirst) {
    const message = `no population length bin starts at ${edges[1]}. As in SS3, the first length bin loses its part of the one that holds that length.`;
    context.findings.warn(rows[0].row.place, message);
  }
  const weight = context.phases.lambda('lengths', { fleet });
  const parts = [...groupBy(rows, ({ row }) => quantityOf(context, row) ?? 'catch')].map(([quantity, own]) => {
    const setup = setups[quantity === 'catch' ? 0 : table.partition.codes[own[0].row.partition].code];
    // SS3 takes the least sample size, and the constant of the likelihood, from the settings of the whole catch.
    const minimumSampleSize = setups[0].distribution === 'multinomial' ? setups[0].minSampleSize : undefined;
    const settings = { ...settingsOf(context, setup, multiplier), minimumSampleSize };
    const excess = Number(setup.distribution !== 'multinomial') - Number(setups[0].distribution !== 'multinomial');
    for (const used of excess === 0 ? [] : own) {
      const value = excess * weight * constantsApart(rowOf(context, used, edges), settings);
      context.addConstant({ fleet, kind: 'lengthCompositions', value });
    }
    return { quantity, setup, settings };
  });
  const written = ({ setup }: (typeof parts)[number]) => JSON.stringify({ ...setup, place: undefined });
  const isAlike = parts.every((part) => written(part) === written(parts[0]));
  return context.at(parts[0].setup.place, {
    ...(isAlike
      ? parts[0].settings
      : { byQuantity: Object.fromEntries(parts.map(({ quantity, settings }) => [quantity, settings])) }),
    firstBinUnsplit: splitsFirst || undefined,
    weight: unless(weight, 1),
  });
}

/** The logarithm of a sample's multinomial coefficient less its entropy: the constants of the two likelihoods. */
function constantsApart(
  sample: { counts: number[]; bins: number[]; sampleSize: number },
  settings: CompositionSettings,
): number {
  const { sampleSizeMultiplier = 1, minimumSampleSize = 0 } = settings;
  const size = Math.max(minimumSampleSize, sample.sampleSize * sampleSizeMultiplier);
  const counts = poolSample(sample, settings).proportions.map((share) => size * share);
  const [whole, ...ofBins] = knownValues(lgamma(constant([size, ...counts].map((count) => count + 1))))!;
  return whole - total(ofBins) + total(counts.map((count) => count && count * Math.log(count / size)));
}

/** The lengths of the fish in a conditional age composition, as edges of population bins. */
function lengthRange(
  { model, findings }: Context,
  { lengthRange: written, place }: AgeSample,
): { lengthFrom?: number; lengthTo?: number } {
  const { lengths, ages } = model.data;
  const edges = lengths.populationBins;
  const listed = ages.lengthRangeUnits === 'dataBins' ? lengths.bins : edges;
  const [low, high] = written.map((value, end) => {
    const isLength = ages.lengthRangeUnits === 'lengths';
    const isOpen = value <= 0 || (end === 1 && value > (isLength ? edges.at(-1)! : listed.length));
    const length = isOpen ? listed.at(end === 0 ? 0 : -1) : isLength ? value : listed[Math.trunc(value) - 1];
    return edges.indexOf(length || 0.001);
  });
  if (low < 0 || high < low)
    findings.error(place, `the length range ${written.join(' to ')} is not a range of population length bins.`);
  return { lengthFrom: low > 0 ? edges[low] : undefined, lengthTo: edges[high + 1] };
}

/** Adds a fleet's age compositions to the table, and returns their settings. */
export function translateAges(context: Context, fleet: number): Settings['ageCompositions'] {
  const { ages } = context.model.data;
  const rows = usedRows(context, { kind: 'ages', fleet, rows: ages.rows, shareOf: ({ sampleSize }) => sampleSize });
  if (rows.length === 0) return undefined;
  for (const used of rows) {
    const { row } = used;
    const fields = {
      ...rowOf(context, used, ages.bins),
      ageingError: ageingErrorName(row.ageingError),
      ...lengthRange(context, row),
    };
    context.tables.ageCompositions.push(context.at(row.place, fields));
  }
  return context.at(ages.setups[fleet].place, {
    ...settingsOf(context, ages.setups[fleet], adjustment(context, 'ages', fleet) ?? 1),
    weight: unless(context.phases.lambda('ages', { fleet }), 1),
  });
}

/** Adds a fleet's general size compositions to the table, and returns the settings of each method. */
export function translateSizes(context: Context, fleet: number): Settings['sizeCompositions'] {
  const entries = context.model.data.sizeMethods.flatMap((setup, sizeMethod) => {
    const method = `method${sizeMethod + 1}`;
    const bins = setup.bins.map((edge) => Number((edge * toMetric[setup.scale]).toPrecision(14)));
    const multiplier = adjustment(context, 'sizes', fleet) ?? 1;
    const shareOf = ({ sampleSize }: Sample) => multiplier * sampleSize;
    const rows = usedRows(context, { kind: method, fleet, rows: setup.rows, shareOf });
    for (const used of rows) {
      context.tables.sizeCompositions.push(context.at(used.row.place, { ...rowOf(context, used, bins), method }));
    }
    if (rows.length === 0) return [];
    const byWeight = setup.scale === 'kg' || setup.scale === 'lb';
    for (const [
      {
        weight: [coefficient, exponent],
      },
    ] of context.model.control.biology.morphs) {
      const sizes = context.model.data.lengths.populationBins.map((length) =>
        byWeight ? coefficient.value * length ** exponent.value : length,
      );
      checkBins(context, { edges: bins, sizes, place: rows[0].row.place });
    }
    const hasPartialSample = context.model.data.sexes > 1 && rows.some(({ row }) => row.sexes !== 'both');
    const settings = {
      binsOf: byWeight ? ('weight' as const) : ('length' as const),
      countsOf: setup.counts,
      ...settingsOf(context, setup.setup, multiplier),
      spanAveraged: rows.some(({ fields }) => fields.span) || undefined,
      minimumSampleSize: undefined,
      groupsWithConstant: hasPartialSample ? 2 : undefined,
      minusGroup: setup.includesSmaller,
      firstBinWhole: !setup.includesSmaller || undefined,
      weight: unless(context.phases.lambda('sizes', { fleet, sizeMethod }), 1),
    };
    return [[method, context.at(setup.setup.place, settings)] as const];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
