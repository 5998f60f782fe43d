import { groupBy } from '../../../numerics/lists.js';
import { pick, tabulate } from '../../../numerics/tensor-algebra.js';
import type { ModelNumber } from '../../../spec/number.js';
import { stocksOf } from '../../../spec/structure.js';
import type { Row } from '../../../spec/tables.js';
import {
  add,
  complement,
  concat,
  contract,
  div,
  exp,
  meanDecay,
  mul,
  neg,
  reshape,
  sigmoid,
  stack,
  sum,
  type Operand,
  type Tensor,
} from '../../../tensor/index.js';
import { growOlder } from '../../biology/ageing.js';
import { move } from '../../biology/movement.js';
import { changeSex } from '../../biology/sex-change.js';
import { steadyConditions } from '../../conditions.js';
import type { History } from '../../history/history.js';
import { survive, type Mortality } from '../../mortality.js';
import { numberAt } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import type { When } from '../../schedules/at-age.js';
import { seasonsSinceStart } from './recaptures.js';

type Release = Row<'tagReleases'>;

/** A share that is given as it is or as a logit. Nothing if it is not given. */
function shareAt(scope: Scope, [share, logit]: (ModelNumber | undefined)[], year: number): Operand | undefined {
  if (logit !== undefined) return sigmoid(numberAt(scope, logit, year));
  return share === undefined ? undefined : numberAt(scope, share, year);
}

function lossOf(
  scope: Scope,
  { name }: Release,
  { key, year }: { key: 'initialLoss' | 'lossRate'; year: number },
): Operand {
  const { tags } = scope.spec;
  const [own, shared] = [tags?.byRelease?.[name], tags].map((one) =>
    shareAt(scope, [one?.[key], one?.[`${key}Logit`]], year),
  );
  return own ?? shared ?? 0;
}

/** A release, spread over the stocks, cohorts and habitats as the fish of its age are: [stock, cohort, habitat, age]. */
function released(scope: Scope, release: Release, numbers: Tensor): Tensor {
  const { layout, spec } = scope;
  const { year, season = 1, group, habitat, age, value } = release;
  const stocks = group === undefined ? layout.stocks : stocksOf(spec, group);
  const isTagged = (stock: number, cohort: number, place: number, cell: number): boolean =>
    stocks.includes(layout.stocks[stock]) &&
    (habitat ?? layout.habitats[place]) === layout.habitats[place] &&
    layout.cells[season - 1][cohort][cell].age === age;
  const fish = mul(numbers, tabulate(layout.shape, isTagged));
  return mul(fish, div(mul(value, complement(lossOf(scope, release, { key: 'initialLoss', year }))), sum(fish)));
}

/** The tags that each fishery reports for one tagged fish that is there all season, [fishery, stock, cohort, habitat, age]. */
function reportedPerFish(scope: Scope, history: History, { year, season }: When): Tensor {
  const { layout, spec } = scope;
  const place = year - spec.years.first;
  const [stocks, cohorts, habitats, ages] = layout.shape;
  return stack(
    scope.fisheries.map(({ name, habitats: own }, fishery) => {
      const { probability, logit } = spec.tags?.reporting?.[name] ?? {};
      const effort = mul(pick(history.rates(season, fishery), place), layout.durations[season]);
      const landed = history.years[place].conditions[season].take(fishery, 'landings', 'numbers');
      const reach = mul(
        tabulate([habitats, 1], (habitat) => own.includes(habitat)),
        mul(effort, shareAt(scope, [probability, logit], year) ?? 1),
      );
      return mul(reshape(landed, [stocks, cohorts, 1, ages]), reach);
    }),
  );
}

/** The share of a season's catch of tagged fish that still has its tag, when `shed` is the loss over the whole season. */
function stillTagged({ spec }: Scope, { total }: Mortality, shed: Tensor): Tensor {
  return spec.catchEquation === 'pope' ? exp(mul(shed, -0.5)) : div(meanDecay(add(total, shed)), meanDecay(total));
}

/**
 * Takes all releases through the seasons as the population went, on a leading axis. Gives the tags that are reported,
 * [release and season, fishery], with the release and the seasons at liberty of each.
 */
export function followTags(
  scope: Scope,
  history: History,
): { reported: Tensor; places: { release: number; atLiberty: number }[] } {
  const { spec, layout } = scope;
  const { to = spec.years.last, movesAsInEquilibrium } = spec.tags ?? {};
  const releases = spec.data.tagReleases.map((row, place) => ({ ...row, place, time: seasonsSinceStart(spec, row) }));
  const byTime = groupBy(releases, ({ time }) => time);
  const atLarge: typeof releases = [];
  const reported: Tensor[] = [];
  const places: { release: number; atLiberty: number }[] = [];
  let tagged: Tensor | undefined;

  for (const { year, records, conditions: fitted } of history.years.filter(({ year }) => year <= to)) {
    (movesAsInEquilibrium ? steadyConditions(fitted) : fitted).forEach((conditions, season) => {
      const time = seasonsSinceStart(spec, { year, season: season + 1 });
      const { numbers, mortality } = records[season];
      const fresh = byTime.get(time) ?? [];
      atLarge.push(...fresh);
      if (atLarge.length === 0) return;
      const arrivals = fresh.length > 0 ? [stack(fresh.map((release) => released(scope, release, numbers)))] : [];
      const fish = concat([...(tagged ? [move(tagged, conditions.transfers('start'))] : []), ...arrivals], 0);

      const rates = stack(atLarge.map((release) => lossOf(scope, release, { key: 'lossRate', year })));
      const shed = reshape(mul(rates, layout.durations[season]), [-1, 1, 1, 1, 1]);
      const exposed = mul(mortality.meanNumbers(fish), stillTagged(scope, mortality, shed));
      reported.push(contract('rxcha,fxcha->rf', exposed, reportedPerFish(scope, history, { year, season })));
      places.push(...atLarge.map((release) => ({ release: release.place, atLiberty: time - release.time })));

      const changed = changeSex(mul(survive(fish, mortality), exp(neg(shed))), conditions.sexChanges());
      const older = growOlder(scope, move(changed, conditions.transfers('before-ageing')), season);
      tagged = move(older, conditions.transfers('end'));
    });
  }
  return { reported: concat(reported, 0), places };
}
