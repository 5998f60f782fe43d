import type { SpecInput } from '../../../spec/spec.js';
import { withTies } from '../ties.js';
import { findBenchmarks } from './find/benchmarks.js';
import { findBiology, stockOf, tabled } from './find/biology.js';
import { findCompositions } from './find/observations/compositions.js';
import { allSeries } from './find/observations/errors.js';
import { findFisheries, writeFishery } from './find/fleets/fisheries.js';
import { findGrowth, growthSpec } from './find/growth.js';
import { findIndex } from './find/observations/indices.js';
import { findInitialF } from './find/fleets/initial-f.js';
import { areNear } from './find/matching.js';
import { findRecruitment } from './find/recruitment.js';
import { findSelectivities } from './find/fleets/selectivity.js';
import { sourcesOf } from './find/observations/sources.js';
import type { Translation } from './find/translation.js';

/** The name of the one stock, and of its pool. */
const stockName = 'stock';

/** Finds the structure of an assessment. The result gives the spec as it stands when it is called, as plain data. */
export function translate(translation: Translation): () => SpecInput {
  const { output, years, ages, fleets } = translation;
  const biology = findBiology(translation);
  const series = allSeries(translation);
  const indices = series.filter(({ name }) => name.startsWith('U.'));
  const fisheries = findFisheries(
    translation,
    series.filter((each) => !indices.includes(each)),
    biology,
  );
  const inInitialF = findInitialF(translation, fisheries);
  for (const fishery of fisheries) writeFishery(translation, fishery, inInitialF.includes(fishery));
  const { pool, spawning, lag } = findRecruitment(translation, biology);
  const stock = stockOf(translation, biology);

  const sourcesFor = sourcesOf(translation, biology.spawningTime);
  for (const index of indices) findIndex(translation, index, sourcesFor(index.name));
  const growths = findGrowth(translation);
  const eras = findCompositions(translation, sourcesFor, growths);
  const ageShift = lag - ages[0] - biology.spawningTime;
  const growth = eras.size > 0 ? growthSpec([{ from: years[0], growth: growths[0] }], ageShift) : undefined;
  for (const [fleet, own] of eras)
    if (own.some((era) => era.growth !== growths[0])) fleet.spec.growth = growthSpec(own, ageShift);
  findSelectivities(translation, growths);

  const tables = new Map<string, ReturnType<typeof tabled>>();
  for (const { name, spec, weights, used } of fleets) {
    if (!weights || [...used].every((place) => areNear(weights.rows[place], biology.weight))) continue;
    const identity = weights.rows.join();
    if (!tables.has(identity)) tables.set(identity, tabled(translation, `weights_${name}`, weights.rows));
    spec.weights = { [stockName]: tables.get(identity)! };
  }

  const followsBiology = spawning.curveFollowsBiology === true;
  const referencePoints = findBenchmarks(translation, { fisheries, weight: biology.weight, followsBiology });
  const spawnUnit = output.info('units.ssb');
  const length = output.info('units.length');
  return () =>
    withTies({
      formatVersion: 1,
      description:
        [output.info('species'), output.info('title'), output.info('date')].filter(Boolean).join(', ') || undefined,
      units: { numbers: 'fish', weight: 'lb', length: length === 'cm' ? length : 'mm', spawn: spawnUnit },
      years: { first: years[0], last: years[years.length - 1] },
      ages: { first: ages[0], last: ages[ages.length - 1] },
      spawning,
      stocks: { [stockName]: { ...stock, growth } },
      recruitment: { [stockName]: pool },
      initial: { lastsIntoFirstYear: true },
      fleets: Object.fromEntries(
        fleets.map(({ name, spec: { observations, ...rest } }) => [name, { ...rest, observations }]),
      ),
      ...translation.keys,
      reporting: { fishingMortality: 'apical' },
      referencePoints,
      data: translation.data,
    });
}
