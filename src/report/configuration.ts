/** How the model is set up: its dimensions, its processes, and what each fleet is fitted to. */
import { fishingInWords } from '../advice/reference-points/describe.js';
import { isComposition } from '../io/csv/columns.js';
import { groupBy } from '../numerics/lists.js';
import { isRecruitWalk } from '../spec/states.js';
import { fishingOf, harvestLimit } from '../spec/structure.js';
import { kindLabel } from './labels.js';
import { table, type Blocks, type Section } from './page/blocks.js';
import { capitalised, counted, listed, plain, yearSpan } from './page/words.js';
import type { Subject } from './run/subject.js';

const fishingWords = {
  effort: 'from effort',
  parameters: 'estimated',
  catch: 'from catch',
  'random-walk': 'a random walk at age',
};

function structureTable({ spec, model: { layout, registry }, fit, axes }: Subject): Blocks {
  const { habitats, stocks, pools, durations, lengthEdges } = layout;
  const recruitment = pools.map((pool, place) => {
    const periods = registry.periods[place].map(yearSpan);
    const curve = spec.recruitment[pool].curve.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
    const name = pools.length > 1 ? `${pool}: ` : '';
    if (isRecruitWalk(spec, spec.recruitment[pool])) return `${name}A random walk, whose R0 is its geometric mean`;
    return `${name}${curve}, with ${periods.length > 0 ? `deviations in ${listed(periods)}` : 'no deviations'}`;
  });
  const estimated = fit.parameters.filter(({ status }) => status !== 'held');
  const yearly = estimated.filter(({ role }) => role !== 'number').length;
  const facts = {
    Years: `${yearSpan({ from: spec.years.first, to: spec.years.last })}, with ${counted(durations.length, 'season')} in each`,
    Ages: `${spec.ages.first} to ${spec.ages.last}${spec.ages.plusGroup ? ', the last a plus group' : ''}`,
    Lengths:
      spec.lengths && `${counted(lengthEdges.length, 'bin')}, from ${plain(lengthEdges[0])} ${spec.units.length}`,
    'Stocks, sexes or growth types': stocks.length > 1 && stocks.join(', '),
    [capitalised(`${spec.habitatWord ?? 'habitat'}s`)]: habitats.length > 1 && habitats.join(', '),
    Recruitment: recruitment.join('; '),
    'Survival deviations': listed(stocks.filter((stock) => spec.stocks[stock].survivalDeviations)),
    'First year': spec.initial.numbers && `Its numbers at age are ${spec.initial.numbers}, with no equilibrium`,
    'Catch equation': harvestLimit(spec) === undefined ? "Baranov's" : "Pope's approximation",
    'Reported F': capitalised(fishingInWords(spec)),
    Units: `Catch and biomass in ${axes.landings.unit}, numbers in ${axes.recruits.unit}, spawning output in ${axes.spawningOutput.unit}`,
    Parameters: `${plain(estimated.length)} estimated, of which ${plain(yearly)} are yearly deviations and fishing rates`,
  };
  return table({
    title: 'Model structure',
    rows: Object.entries(facts).flatMap(([item, value]) => (value ? { Item: item, Setting: value } : [])),
  });
}

function fleetsTable({ spec, model }: Subject): Blocks {
  const byFleet = groupBy(model.datasets, ({ fleet }) => fleet);
  return table({
    title: 'Fleets and their likelihoods',
    caption: 'Each kind of data is given with the distribution of its errors.',
    rows: Object.entries(spec.fleets).map(([name, fleet]) => {
      const fishing = fishingOf(fleet);
      const data = (byFleet.get(name) ?? []).map(({ kind, method, table: from, settings }) => {
        const { distribution = isComposition(from) ? 'multinomial' : 'lognormal', weight } = settings;
        return `${kindLabel(kind, method).toLowerCase()} (${weight === 0 ? 'no weight' : distribution})`;
      });
      return {
        Fleet: name,
        Type: fleet.type,
        F: fishing ? fishingWords[fishing.method] : '',
        Data: capitalised([...new Set(data)].join(', ') || 'none'),
      };
    }),
  });
}

export function configurationSection(subject: Subject): Section {
  return {
    title: 'Model and configuration',
    blocks: [
      'The model follows each year class by age through the seasons, after Porch (2004), and predicts the catch and the other ' +
        'observations of each fleet. Its estimates are the values that minimise the negative log likelihood of all data, with ' +
        'the priors and the penalties on deviations. ' +
        (subject.fit.components.some(({ kind }) => kind === 'laplace')
          ? 'Random effects are integrated out by the Laplace approximation. '
          : '') +
        'Any standard errors come from the Hessian, by the delta method.',
      structureTable(subject),
      fleetsTable(subject),
    ],
  };
}
