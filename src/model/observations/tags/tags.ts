import type { ReleaseSettings } from '../../../spec/tags.js';
import {
  add,
  addN,
  constant,
  div,
  exp,
  gather,
  lgamma,
  log,
  log1p,
  maximum,
  mul,
  neg,
  reshape,
  segmentSum,
  stack,
  sub,
  sum,
  type Tensor,
} from '../../../tensor/index.js';
import type { History } from '../../history/history.js';
import { numberAt } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import type { Structure } from '../../parameters/structure.js';
import type { Dataset } from '../dataset.js';
import { recapturesOf, type Recaptures } from './recaptures.js';
import { followTags } from './tagged-fish.js';

/** Is expected of every fleet besides its own recaptures, so that a tag from a closed fleet is not impossible. */
const leastExpected = 1e-6;
/** Keeps the negative binomial finite where it becomes the Poisson. */
const leastExcess = 1e-6;

/** The tags that are expected in each season of each release, [season of a release, fishery]. */
function expectedTags(scope: Scope, history: History, all: Recaptures[]): Tensor {
  const { pooledAfter = Infinity, reporting } = scope.spec.tags ?? {};
  const { reported, places } = followTags(scope, history);
  const starts = [...all.keys()].filter((place) => all[place].atLiberty === 0);
  const cells = places.map(({ release, atLiberty }) => starts[release] + Math.min(atLiberty, pooledAfter));
  const changes = stack(scope.fisheries.map(({ name }) => numberAt(scope, reporting?.[name]?.logChange ?? 0)));
  const elapsed = constant(
    all.map(({ atLiberty }) => atLiberty),
    [all.length, 1],
  );
  return mul(segmentSum(reported, cells, all.length), exp(mul(elapsed, changes)));
}

/** The negative log probability of each count, where the variance is `overdispersion` times the mean, or else the mean. */
function countPenalties(counts: Tensor, means: Tensor, overdispersion?: Tensor): Tensor {
  const ways = lgamma(add(counts, 1));
  if (!overdispersion) return addN([means, neg(mul(counts, log(means))), ways]);
  const excess = maximum(leastExcess, sub(overdispersion, 1));
  const size = div(means, excess);
  const both = add(counts, size);
  return addN([sub(lgamma(size), lgamma(both)), ways, mul(both, log1p(excess)), neg(mul(counts, log(excess)))]);
}

/** Recaptures: negative binomial in each season of a release, and multinomial among the fleets. */
export function tagDatasets({ spec }: Structure): Dataset[] {
  const releases = spec.data.tagReleases;
  if (releases.length === 0) return [];
  const all = recapturesOf(spec);
  const settings = releases.map(({ name }): ReleaseSettings => ({ ...spec.tags, ...spec.tags?.byRelease?.[name] }));
  const weighted = (terms: Tensor, key: 'totalsWeight' | 'fleetsWeight'): Tensor =>
    sum(mul(terms, constant(all.map(({ release, weight }) => weight * (settings[release][key] ?? 1)))));

  const compare: Dataset['compare'] = (scope, history, observed) => {
    const expected = expectedTags(scope, history, all);
    const counts = reshape(observed, expected.shape);
    const totals = add(sum(expected, 1), leastExpected * Object.keys(spec.fleets).length);
    const logShares = log(div(add(expected, leastExpected), reshape(totals, [-1, 1])));
    const overdispersion = settings.some((one) => one.overdispersion !== undefined)
      ? stack(settings.map((one, place) => numberAt(scope, one.overdispersion ?? 1, releases[place].year)))
      : undefined;
    const ofSeasons =
      overdispersion &&
      gather(
        overdispersion,
        all.map(({ release }) => release),
      );
    const objective = sub(
      weighted(countPenalties(sum(counts, 1), totals, ofSeasons), 'totalsWeight'),
      weighted(sum(mul(counts, logShares), 1), 'fleetsWeight'),
    );
    return { objective, predicted: reshape(expected, [-1]), overdispersion };
  };
  const observed = all.flatMap(({ counts }) => counts);
  const pattern = releases.map(({ value }) => value).join();
  return [
    {
      kind: 'tags',
      fleet: 'all fleets',
      table: 'tagReleases',
      settings: {},
      rows: [...releases.keys()],
      observed,
      pattern,
      compare,
    },
  ];
}
