import { observationSd } from '../../../../../../model/observations/errors.js';
import { groupBy } from '../../../../../../numerics/lists.js';
import { stocksOf } from '../../../../../../spec/structure.js';
import type { SizeAtAgeSample } from '../../../parse/compositions.js';
import type { DiscardData, MeanSizeData } from '../../../parse/series.js';
import { place, Restating, tidy } from '../restating.js';
import { Dating, errorKeys, partitionOf, sexOf } from './rows.js';

export function restateDiscards(source: Restating, dating: Dating): DiscardData {
  const { spec, fleetNames } = source;
  const discards: DiscardData = { setups: new Map(), rows: [] };
  for (const row of spec.data.catches)
    if (row.quantity !== 'landings' && row.quantity !== 'discards')
      source.refuse(row, 'quantity', 'landings and discards alone are fitted');
  for (const [fleet, name] of fleetNames.entries()) {
    const rows = spec.data.catches.filter((row) => row.fleet === name && row.quantity === 'discards');
    if (rows.length === 0) continue;
    const settings = spec.fleets[name].observations.discards ?? {};
    const { distribution = 'lognormal', degreesOfFreedom = 0, truncation } = settings;
    source.only(settings, [...errorKeys, 'whenClosed', ...(truncation?.subtracted ? ['truncation' as const] : [])]);
    if (degreesOfFreedom && distribution === 'lognormal')
      source.refuse(settings, 'degreesOfFreedom', 'it goes with a normal error');
    const unit = source.shared(rows, 'unit', (row) => row.unit)!;
    discards.setups.set(fleet, {
      place,
      units: unit === 'numbers' ? unit : unit === 'weight' ? 'asCatch' : 'fraction',
      distribution: truncation
        ? 'truncatedNormal'
        : degreesOfFreedom
          ? 'studentT'
          : distribution === 'normal'
            ? 'normalSd'
            : 'lognormal',
      degreesOfFreedom,
    });
    for (const row of rows.filter(({ value }) => value > 0 || distribution === 'normal')) {
      const sd = observationSd(settings, row);
      const error = (truncation || degreesOfFreedom) && row.value > 0 ? tidy(sd / row.value) : sd;
      for (const { share, ...observation } of dating.rowsOf(row, { isTotal: true }))
        discards.rows.push({ ...observation, value: row.value, error: share ?? error });
    }
    source.weigh('discards', settings.weight, { fleet });
  }
  return discards;
}

export function restateMeanSizes(source: Restating, dating: Dating): MeanSizeData {
  const { spec, fleetNames } = source;
  const owners = [...groupBy(spec.data.meanSizes, ({ fleet }) => fleet)].map(([name, rows]) => {
    const { observations } = spec.fleets[name];
    const settings = observations.meanSizes ?? {};
    source.only(settings, errorKeys);
    if (settings.distribution !== 'normal' || !settings.degreesOfFreedom)
      source.refuse(observations, 'meanSizes', 'their error is normal, with `degreesOfFreedom`');
    source.weigh('meanSize', settings.weight, { fleet: fleetNames.indexOf(name) });
    return { settings, rows };
  });
  return {
    degreesOfFreedom:
      source.shared(
        owners.map(({ settings }) => settings),
        'degreesOfFreedom',
        (one) => one.degreesOfFreedom,
      ) ?? 0,
    rows: owners.flatMap(({ settings, rows }) =>
      rows.flatMap((row) => {
        if (row.span) source.refuse(row, 'span');
        const measured = { value: row.value, error: tidy(observationSd(settings, row) / row.value) };
        return dating
          .rowsOf(row)
          .map((one) => ({ ...one, ...measured, partition: partitionOf(source, row), of: row.measure }));
      }),
    ),
  };
}

/** One row for each sample, with its ages and sexes side by side. */
export function restateSizesAtAge(
  source: Restating,
  dating: Dating,
  { bins, definitionOf }: { bins: number[]; definitionOf(name?: string): number },
): SizeAtAgeSample[] {
  const { spec, fleetNames } = source;
  const sexes = stocksOf(spec, 'male').length > 0 ? 2 : 1;
  for (const [fleet, name] of fleetNames.entries()) {
    const { weight, sampleSizeMultiplier: value } = spec.fleets[name].observations.sizesAtAge ?? {};
    source.weigh('sizeAtAge', weight, { fleet });
    if (value !== undefined) source.adjustments.push({ kind: 'sizeAtAge', fleet, value });
  }
  const samples = groupBy(spec.data.sizesAtAge, (row) =>
    JSON.stringify({ ...row, group: 0, age: 0, value: 0, sampleSize: 0 }),
  );
  return [...samples.values()].flatMap((rows) => {
    const [first] = rows;
    const [values, counts] = [0, 1].map(() => Array<number>(sexes * bins.length).fill(0));
    for (const row of rows) {
      if (sexes > 1 && !row.group) source.refuse(row, 'group', 'sizes at age are by sex');
      const column = bins.indexOf(row.age) + (row.group && sexOf(source, row, row.group) === 'male' ? bins.length : 0);
      [values[column], counts[column]] = [row.value, row.sampleSize];
    }
    return dating.rowsOf(first).map(({ share = 1, ...observation }) => ({
      ...{ ...observation, values, counts, sampleSize: share, of: first.measure },
      sexes: sexes > 1 ? ('both' as const) : ('combined' as const),
      partition: partitionOf(source, first),
      ageingError: definitionOf(first.ageingError),
    }));
  });
}
