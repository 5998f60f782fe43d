/** Catches and indices at age, with lognormal errors (Nielsen and Berg 2014). */
import { distinct, endToEnd, groupBy, range } from '../../numerics/lists.js';
import { isModelNumber, type ModelNumber } from '../../spec/number.js';
import type { AtAgeSettings, ByAge, ErrorSettings } from '../../spec/observation.js';
import { sampleKeyOf, type AtAgeRow, type AtAgeTable } from '../../spec/tables.js';
import {
  add,
  concat,
  constant,
  div,
  gather,
  log,
  mul,
  pow,
  reshape,
  segmentSum,
  square,
  sum,
  type Tensor,
} from '../../tensor/index.js';
import { takeAtAgeOver } from '../gear/take.js';
import type { History } from '../history/history.js';
import { numberOver } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { Structure } from '../parameters/structure.js';
import { byReadAge, groupStocks } from './at-age-and-size.js';
import { chainOf, type Link } from './correlated-errors.js';
import { rowsBy, type Dataset, type Rows } from './dataset.js';
import { fittedRows, measuredValues, observationSd, residualsOf, type Paired } from './errors.js';
import { sample } from './sampling.js';
import { termsOf } from './terms.js';

function numberOfAge({ spec }: Scope, setting: ByAge, age: number): ModelNumber {
  if (isModelNumber(setting)) return setting;
  if (Array.isArray(setting)) return setting[age - spec.ages.first];
  const ages = Object.keys(setting.byAge).sort((one, other) => Number(one) - Number(other));
  return setting.byAge[ages.findLast((from) => Number(from) <= age) ?? ages[0]];
}

/** A setting at the age and in the year of each row, [row]. */
function settingOver(scope: Scope, setting: ByAge, rows: readonly AtAgeRow[]): Tensor {
  const groups = [...groupBy(rows.keys(), (place) => numberOfAge(scope, setting, rows[place].age))];
  const parts = groups.map(([number, places]) =>
    numberOver(
      scope,
      number,
      places.map((place) => rows[place].year),
    ),
  );
  const positions: number[] = [];
  endToEnd(groups.map(([, places]) => places)).forEach((place, position) => (positions[place] = position));
  return gather(concat(parts, 0), positions);
}

/** The fish of each row that the fleet catches, or that its gear selects on average over the row's time, [row]. */
function fishAtAge(scope: Scope, history: History, rows: AtAgeRow[], isCatch: boolean): Tensor {
  const { wholeAges } = scope.layout;
  const { firsts: samples, places } = distinct(rows, sampleKeyOf);
  const amounts = sample(scope, history, {
    fleet: rows[0].fleet,
    terms: termsOf(scope, samples),
    rows: samples.length,
    weighting: isCatch ? 'catch' : 'mean',
    isCatch,
    quantityOf: (row) => samples[row].quantity,
    keyOf: (row) => [samples[row].group, samples[row].ageingError === undefined],
    measure(fish, takes, own) {
      const { group } = samples[own[0]];
      return byReadAge(scope, fish, {
        values: takeAtAgeOver(scope, takes, 'numbers'),
        takes,
        bins: { edges: wholeAges },
        groups: groupStocks(scope, group === undefined ? undefined : [group]),
        ageingErrors: own.map((place) => samples[place].ageingError),
      });
    },
  });
  const cells = rows.map(({ age, plusGroup }, row) =>
    range(age, plusGroup ? scope.spec.ages.last : age).map(
      (each) => places[row] * wholeAges.length + each - wholeAges[0],
    ),
  );
  const taken = gather(reshape(amounts, [-1]), endToEnd(cells));
  const owners = endToEnd(cells.map((own, row) => own.map(() => row)));
  return owners.length === rows.length ? taken : segmentSum(taken, owners, rows.length);
}

/** The fitted rows, sample by sample and from young to old, each with its link to the one before. */
export function agesInTurn(settings: ErrorSettings, rows: readonly AtAgeRow[]): (Link & { place: number })[] {
  const samples = groupBy(fittedRows(settings, rows), (place) => sampleKeyOf(rows[place]));
  const entries: (Link & { place: number })[] = [];
  for (const places of samples.values()) {
    places.sort((one, other) => rows[one].age - rows[other].age);
    places.forEach((place, turn) => {
      const gap = turn === 0 ? 0 : rows[place].age - rows[places[turn - 1]].age;
      entries.push({ place, gap, previous: entries.length - Math.sign(gap) });
    });
  }
  return entries;
}

/** The error of each of `agesInTurn`, given those of the younger ages of its sample, and its sd. */
export function errorsInTurn(
  settings: ErrorSettings,
  entries: ReturnType<typeof agesInTurn>,
  all: Paired & { correlation?: Tensor },
): { errors: Tensor; sd: Tensor } {
  const places = entries.map(({ place }) => place);
  const [observed, predicted, sd] = [all.observed, all.predicted, all.sd].map((values) => gather(values, places));
  const errors = residualsOf(settings, { observed, predicted, sd });
  if (!all.correlation) return { errors, sd };
  const { innovations, spread } = chainOf(entries, gather(all.correlation, places));
  return { errors: mul(sd, innovations(div(errors, sd))), sd: mul(sd, spread) };
}

function datasetOf(table: AtAgeTable, { rows, places }: Rows<AtAgeTable>, own: AtAgeSettings): Dataset {
  const isCatch = table === 'catchesAtAge';
  const { meanUnbiased, weight } = own;
  const settings = { meanUnbiased, weight };
  const entries = agesInTurn(settings, rows);
  return {
    kind: isCatch ? 'catchAtAge' : 'indexAtAge',
    fleet: rows[0].fleet,
    table,
    rows: places,
    ...measuredValues(settings, rows),
    compare(scope, history, observed) {
      const over = (setting: ByAge): Tensor => settingOver(scope, setting, rows);
      const fish = fishAtAge(scope, history, rows, isCatch);
      const catchability = own.catchability === undefined ? undefined : over(own.catchability);
      const signal = own.exponent === undefined ? fish : pow(fish, over(own.exponent));
      const predicted = mul(signal, catchability ?? over(own.multiplier ?? 1));

      const given = rows.map((row) => observationSd({}, row));
      const shared = mul(over(own.sd ?? 0), constant(given.map((sd) => Number(sd === 0))));
      const sd = add(add(constant(given), shared), over(own.extraSd ?? 0));
      const correlation = own.correlation === undefined ? undefined : over(own.correlation);
      const fitted = { predicted, sd, catchability, correlation };
      if (entries.length === 0) return { ...fitted, objective: constant(0) };

      const inTurn = errorsInTurn(settings, entries, { observed, ...fitted });
      const terms = add(mul(0.5, square(div(inTurn.errors, inTurn.sd))), log(inTurn.sd));
      const weights = constant(entries.map(({ place }) => (rows[place].weight ?? 1) * (weight ?? 1)));
      return { ...fitted, objective: sum(mul(weights, terms)) };
    },
  };
}

/** Each is Σ ½·z² + log σ over its rows, which leaves out ½·log 2π and the logarithm of the value for each. */
export function atAgeDatasets({ spec }: Structure): Dataset[] {
  const apart = ({ fleet, quantity }: AtAgeRow): Dataset['quantity'] =>
    spec.fleets[fleet].observations.catchAtAge?.byQuantity?.[quantity] && quantity;
  return [
    ...rowsBy(spec, 'catchesAtAge', (row) => apart(row) ?? '').map((group) => {
      const { byQuantity, ...shared } = spec.fleets[group.rows[0].fleet].observations.catchAtAge ?? {};
      const quantity = apart(group.rows[0]);
      return { ...datasetOf('catchesAtAge', group, { ...shared, ...(quantity && byQuantity?.[quantity]) }), quantity };
    }),
    ...rowsBy(spec, 'indicesAtAge').map((group) =>
      datasetOf('indicesAtAge', group, spec.fleets[group.rows[0].fleet].observations.indexAtAge ?? {}),
    ),
  ];
}
