import { tabulate } from '../../numerics/tensor-algebra.js';
import type { IndexSettings } from '../../spec/observation.js';
import { deviationsBehind } from '../../spec/walk.js';
import { concat, contract, div, exp, gather, mul, sum, zeros, type Tensor } from '../../tensor/index.js';
import { curvesOf } from '../equilibrium/unfished.js';
import { sampleUnit } from '../gear/take.js';
import type { History } from '../history/history.js';
import { recruitmentDeviations } from '../history/recruitment-deviations.js';
import { recruitsByYearClass } from '../history/recruits.js';
import { spawningOutput } from '../history/totals.js';
import { habitatsOf } from '../parameters/fisheries.js';
import { heldBy } from '../parameters/numbers.js';
import { deviationYears } from '../parameters/registry.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import { compareProportional, type Amounts } from './catchability.js';
import { rowsBy, type Dataset } from './dataset.js';
import { measuredValues } from './errors.js';
import { amountIn, sample } from './sampling.js';

function amountsOf(
  scope: Scope,
  history: History,
  { fleet, settings }: { fleet: string; settings: IndexSettings },
): Amounts {
  const { layout, spec } = scope;
  const { measure, quantity, integrated } = settings;
  const isChosen = (pool: number): boolean => (settings.pool ?? layout.pools[pool]) === layout.pools[pool];
  const chosenPools = (): Tensor => tabulate([layout.pools.length], isChosen);

  return ({ years, terms }) => {
    const inYears = (values: Tensor): Tensor =>
      gather(
        values,
        years.map((year) => year - spec.years.first),
      );
    switch (measure) {
      case 'numbers':
      case 'weight': {
        // I = C / f is proportional to the mean abundance that the gear selects (Porch, eq. 16).
        const weighting = integrated ? 'integral' : 'mean';
        return sample(scope, history, {
          fleet,
          terms,
          rows: years.length,
          weighting,
          quantityOf: () => quantity,
          measure: amountIn(scope, () => (measure === 'weight' ? sampleUnit(scope) : measure)),
        });
      }
      case 'spawn':
      case 'depletion': {
        const habitats = settings.allHabitats ? [...layout.habitats.keys()] : habitatsOf(layout, spec.fleets[fleet]);
        const seen = tabulate(
          [layout.stocks.length, layout.habitats.length],
          (stock, habitat) => isChosen(layout.poolOfStock[stock]) && habitats.includes(habitat),
        );
        const spawn = contract(
          'yxh,xh->y',
          inYears(scope.once([spawningOutput, history], () => spawningOutput(scope, history))),
          seen,
        );
        return measure === 'spawn' ? spawn : div(spawn, contract('p,p->', curvesOf(scope).spawn, chosenPools()));
      }
      case 'recruits':
        return contract(
          'yp,p->y',
          inYears(
            scope.once([recruitsByYearClass, history], () => sum(recruitsByYearClass(scope, history.yearClasses), 1)),
          ),
          chosenPools(),
        );
      case 'pre-recruits': {
        const of = (other: IndexSettings['measure']): Tensor =>
          amountsOf(scope, history, { fleet, settings: { ...settings, measure: other } })({ years, terms });
        return mul(of('spawn'), of('recruitment-multiplier'));
      }
      case 'parameter-deviation': {
        const deviations = deviationsBehind(settings.parameter, scope.registry.find)!;
        const own = deviationYears(spec, deviations);
        return gather(
          concat([zeros([1]), heldBy(scope, deviations)], 0),
          years.map((year) => own.indexOf(year) + 1),
        );
      }
      case 'recruitment-deviation':
      case 'recruitment-multiplier': {
        const deviations = recruitmentDeviations(
          scope,
          layout.pools.findIndex((_, pool) => isChosen(pool)),
          years,
        );
        return measure === 'recruitment-deviation' ? deviations : exp(deviations);
      }
    }
  };
}

export function indexDatasets({ spec }: Structure): Dataset[] {
  return rowsBy(spec, 'indices').map(({ rows, places }) => {
    const { fleet } = rows[0];
    const settings = spec.fleets[fleet].observations.index ?? { measure: 'numbers', quantity: 'catch' };
    return {
      kind: 'index',
      fleet,
      table: 'indices',
      rows: places,
      ...measuredValues(settings, rows),
      compare: (scope, history, observed, shared) =>
        compareProportional(scope, settings, {
          rows,
          observed,
          shared,
          amounts: amountsOf(scope, history, { fleet, settings }),
        }),
    };
  });
}
