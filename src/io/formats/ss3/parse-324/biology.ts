import { options } from '../options/index.js';
import { monthOf } from './data.js';
import {
  addSection,
  applyAdjustMethod,
  fixedLine,
  isEstimated,
  readDeviations,
  readLines,
  readVariation,
  type ControlContext,
  type Line,
  type Varying,
} from './parameters.js';
import { readRows } from './restatement.js';

const table = options['3.24 control'];

export interface Groups {
  patterns: number;
  /** The seasons in which recruits settle, from 0, in the order of their first mention. */
  birthSeasons: number[];
  settlements: number;
  hasInteractions: boolean;
  movements: number;
}

/** The top of the control file: growth patterns, platoons, settlements and movement. */
export function restateStructure({ file, data }: ControlContext): Groups {
  const reader = file.source;
  const { seasonMonths, areas } = data;
  const patterns = file.copyCount('growth patterns', { min: 1, max: 100 });
  const platoons = file.copyCount('platoons', { min: 1, max: 5 });
  if (platoons > 1) file.add(reader.numbers(1, 'the spread of platoons', { min: 0 }));
  file.copyEach(platoons > 1 ? platoons : 0, 'the shares of platoons');

  const isListed = patterns * areas * seasonMonths.length > 1;
  const count = isListed ? reader.count('settlements', { min: 1, max: 1000 }) : 0;
  const hasInteractions = isListed && reader.integer('the switch for settlement interactions') === 1;
  const rows = isListed ? readRows(reader, count, 3, 'a settlement') : [{ values: [1, 1, 1], place: reader.place }];
  file.add([isListed ? 2 : 4, 1, rows.length, 0]);
  const seasons = rows.map(({ values: [pattern, written, area], place }) => {
    const season = reader.index(written, 'the season of settlement', seasonMonths.length, place);
    file.add([pattern, monthOf(seasonMonths, season), area, 0], place);
    return season;
  });

  const movements = areas > 1 ? file.copyCount('movements') : 0;
  if (movements > 0) file.copy('the first age that moves');
  file.copyRows(movements, 6, 'a movement');
  return { patterns, birthSeasons: [...new Set(seasons)], settlements: count, hasInteractions, movements };
}

/** The forms of M, growth and reproduction. */
function restateForms({ file, data }: ControlContext, patterns: number) {
  const reader = file.source;
  const ages = data.maxAge + 1;
  const mortality = file.passed(reader.integer('the natural mortality option', { min: 0, max: 4 }));
  const mortalityLines = mortality === 1 ? file.copyCount('breakpoints of M') : Number(mortality < 3);
  if (mortality === 1 || mortality === 2) file.copyEach(mortalityLines, 'an age of M');
  if (mortality >= 3) file.copyRows(data.sexes * patterns, ages, 'M at age');

  const growth = file.passed(reader.integer('the growth model', { min: 1, max: 3 }));
  file.copyEach(2, 'the ages of the two lengths');
  // 3.24's rule for growth within the plus group.
  file.add([-999, 0]);
  const kAges = growth === 3 ? file.copyEach(file.copyCount('ages at which K changes'), 'an age of K').length : 0;
  file.copyEach(2, 'the settings of the spread of length at age');

  const maturity = file.copy('the maturity option');
  if (maturity === 3 || maturity === 4) file.copyRows(patterns, ages, 'maturity');
  if (maturity === 6) file.copyRows(patterns, data.lengths.populationBins.length, 'maturity');
  file.copyEach(2, 'the first mature age and the fecundity option');
  const changesSex = file.copy('the hermaphroditism option') !== 0;
  if (changesSex) file.add(reader.numbers(2, 'the season of sex change and the share of males').map(Math.trunc));
  file.copy('the parameter offset approach');
  const morphLines = mortalityLines + (growth === 2 ? 6 : 5) + kAges;
  return { morphLines, changesSex, usesWeightTable: maturity === 5 };
}

/** Returns all its parameters in 3.24's order. */
export function restateBiology(
  context: ControlContext,
  groups: Groups,
): { lines: Varying[]; usesWeightTable: boolean } {
  const { file, data } = context;
  const reader = file.source;
  const { patterns } = groups;
  const seasons = data.seasonMonths.length;
  const share = reader.number('the fraction female');
  const fractionFemale = fixedLine(Math.min(0.999999, Math.max(1e-6, share)), reader);
  const { morphLines, changesSex, usesWeightTable } = restateForms(context, patterns);
  const adjustMethod = reader.choice(table.adjustMethod);

  const long: Varying[] = [];
  const next = (count: number, what: string) => {
    const lines = readLines(reader, count, 14, what);
    long.push(...lines);
    return lines;
  };
  const morphs = reader.repeat(data.sexes, () => reader.repeat(patterns, () => next(morphLines, 'M or growth')));
  const bySex = [next(6, 'weight, maturity or fecundity'), next(data.sexes > 1 ? 2 : 0, 'the weight of males')];
  const sexChange = next(changesSex ? 3 : 0, 'sex change');
  const shares = next(patterns + data.areas, 'the distribution of recruits');
  const bySeason = next(seasons, 'the distribution of recruits');
  const interactions = next(groups.hasInteractions ? patterns * data.areas * seasons : 0, 'an interaction');
  const [cohortGrowth] = next(1, 'cohort growth');
  const movement = next(2 * groups.movements, 'movement');
  const ageingError = next(data.ages.ageingErrors.some(({ sd }) => sd[0] < 0) ? 7 : 0, 'ageing error');
  const short = readVariation(context, long);

  const restated = file.gap();
  const effects = file.copyEach(10, 'the switches for seasonal biology').filter((effect) => effect > 0).length;
  const seasonal: Line[] = readLines(reader, effects * seasons, 7, 'a seasonal effect');
  for (const { values, place } of seasonal) file.add(values, place);
  readDeviations(context, long);
  applyAdjustMethod(reader, adjustMethod, long);

  const varies = ({ blocks, environment, deviations }: Varying) => Boolean(blocks ?? environment ?? deviations);
  const interacting = interactions.find((line) => line.values[2] !== 0 || isEstimated(line) || varies(line));
  if (interacting) reader.use(table.interactions, interacting.place);
  // Later growth patterns get stand-ins, until they can share the parameters of the first.
  const sharedBy = (sex: number, pattern: number) =>
    pattern === 0 ? bySex[sex] : bySex[sex].map((line) => fixedLine(line.values[2], line));
  addSection(restated, [
    ...morphs.flatMap((ofSex, sex) => ofSex.flatMap((lines, pattern) => [...lines, ...sharedBy(sex, pattern)])),
    ...sexChange,
    ...(groups.settlements > 0 ? [...shares, ...groups.birthSeasons.map((season) => bySeason[season])] : []),
    // Cohort growth counts only where it varies.
    varies(cohortGrowth) ? cohortGrowth : fixedLine(1, cohortGrowth),
    ...movement,
    ...ageingError,
    ...reader.repeat(patterns, () => fixedLine(fractionFemale.values[2], fractionFemale)),
  ]);
  return { lines: [...long, ...short, ...seasonal], usesWeightTable };
}
