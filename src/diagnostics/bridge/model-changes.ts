/** The changes of structure and of weights between two models with the same data. */
import { valueAt } from '../../spec/schema-problems.js';
import type { Spec } from '../../spec/spec.js';
import { releasesFish } from '../../spec/structure.js';
import { isPart, keysOfBoth, signatureOf, withPart, type Change, type Ends } from './change.js';

const layout = 'Ages, seasons, areas and stocks';
const catchability = 'Catchability and what is indexed';

/** What each key is about, in the order of the steps. The first that matches counts, `*` is any name, and `%` is that name. */
const structureTopics: [name: string, keys: RegExp][] = [
  [layout, /^(ages|seasons|habitats|groups|stocks\.\*(\.(pool|sex|habitat))?|recruitment\.\*)$/],
  ['Length bins and timing', /^lengths/],
  ['Natural mortality', /\.(naturalMortality|predation|predationBySeason)$/],
  ['Growth', /\.growth$/],
  ['Weight of fish', /^stocks\.\*\.(weight|sampleWeight|catchWeight)$|^fleets\.\*\.weights$/],
  ['Maturity and fecundity', /\.(maturity|fecundity|femaleShare|sexChange)$|^units/],
  ['Movement', /\.movement$|^distances/],
  ['Timing and place of recruitment', /^spawning|\.(split|spawningHabitat)$/],
  ['Recruitment deviations', /^recruitment\.\*\.(deviations|recent|prehistoric|logMultiplier)$/],
  ['Stock-recruit curve', /^recruitment/],
  ['Initial state', /^initial|\.initialF$/],
  ['How F is estimated', /\.fishing$|^(catchEquation|maxHarvestRate|evenHarvest)/],
  ['Selectivity: %', /\.selectivity$/],
  ['Retention: %', /\.(retention|sizeLimit|maximumSize|sampledRetention)$/],
  ['Release mortality', /\.releaseMortality$/],
  ['Type, areas and seasons: %', /^fleets\.\*\.(type|habitats|seasons)$/],
  [catchability, /\.(index|effort)\.(.*atchability.*|measure|quantity|integrated|exponent|offset|pool|parameter)$/],
  [catchability, /\.(index|effort)\.(biasAdjusted|allHabitats|spanMean|asRate)$/],
  ['Share of the catch that is reported', /\.multiplier$/],
  ['Ageing error', /^ageingErrors/],
  ['Tag loss, mixing and reporting', /^tags/],
  ['Shared parameter: %', /^parameters/],
  ['Definition of F', /^reporting/],
];

const weightTopics: typeof structureTopics = [
  ['Weights of the catches', /\.observations\.(catch|landings|discards|deadDiscards|kill)\b/],
  ['Weights of the indices', /\.observations\.(index|effort)\b/],
  ['Weights of the compositions', /\.observations\.\w+Compositions\b/],
  ['Other weights and priors', /\.observations\b|^(prior|processVariance)/],
];

const topics = [...structureTopics, ['Other structure', /^$/] as const, ...weightTopics];

/** They change no fit, or they come with the data. */
const passedOver = /^(name|description|habitatWord|years|data|spans|referencePoints|projections)$|\.constants$/;
const named = new Set(['stocks', 'recruitment', 'fleets', 'parameters', 'ageingErrors']);

/** Parts whose keys are compared one by one: always, and where both models have the part. */
const alwaysOpened = /^(|parameters|ageingErrors|fleets\.\*\.observations(\.(?!sampledRetention)\w+)?)$/;
const openedIfShared = /^(stocks|recruitment|fleets)(\.\*)?$/;

const patternOf = (path: string[]): string =>
  path.map((key, depth) => (depth === 1 && named.has(path[0]) ? '*' : key)).join('.');

function differingPaths(old: unknown, now: unknown, path: string[] = []): string[][] {
  const pattern = patternOf(path);
  if (passedOver.test(pattern)) return [];
  if (alwaysOpened.test(pattern) || (openedIfShared.test(pattern) && isPart(old) && isPart(now))) {
    const [before, after] = [old, now].map((part) => (isPart(part) ? part : {}));
    return keysOfBoth(before, after).flatMap((key) => differingPaths(before[key], after[key], [...path, key]));
  }
  // An entry that only one model has comes and goes with whatever names it.
  const isDefinition = /^(parameters|ageingErrors)\./.test(pattern) && (old === undefined || now === undefined);
  return isDefinition || signatureOf(old) === signatureOf(now) ? [] : [path];
}

/** Deviations end in the last year whether or not they say so. */
function withEnds(spec: Spec): unknown {
  return JSON.parse(JSON.stringify({ ...spec, data: undefined }), (key, part: unknown) =>
    key === 'deviations' && isPart(part) ? { to: spec.years.last, ...part } : part,
  );
}

/** One for each key that differs. Those of one topic have the same name. */
export function modelChanges({ old, now, byKind }: Ends): Change[] {
  const changes = differingPaths(withEnds(old), withEnds(now)).map((path) => {
    // A fleet that starts or stops releasing fish must not kill them all for a step or two.
    const isWithRetention =
      path[2] === 'releaseMortality' && [old, now].some(({ fleets }) => !releasesFish(fleets[path[1]]));
    const pattern = isWithRetention ? 'fleets.*.retention' : patternOf(path);
    const found = topics.findIndex(([, keys]) => keys.test(pattern));
    const order = found < 0 ? structureTopics.length : found;
    const [title] = topics[order];
    const change: Change = {
      kind: order > structureTopics.length ? 'weights' : 'structure',
      name: byKind ? title.replace(': %', '') : title.replace('%', () => path[1]),
      keys: [path.join('.')],
      apply: (spec) => withPart(spec, path, valueAt(now, path)),
    };
    return { order, change };
  });
  return changes.sort((first, second) => first.order - second.order).map(({ change }) => change);
}
