import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import { parseBiology, type Biology } from './biology.js';
import type { Data } from './data.js';
import { parseCatchability, parseFishing, type Catchability, type Fishing } from './fishing.js';
import type { Parameter, SectionContext } from './parameters.js';
import type { Reader } from './reader.js';
import { parseRecruitment, type Recruitment } from './recruitment.js';
import { parseSelectivities, type Selectivities } from './selectivity.js';
import { parseStructure, type Structure } from './structure.js';
import { parseTagParameters, type TagParameters } from './tags.js';

const { control: table } = options;

export interface VarianceAdjustment {
  kind: NameOf<typeof table.varianceAdjustment>;
  fleet: number;
  value: number;
}

/** A weight on a part of the likelihood from a phase on. A later row overrides an earlier one. */
export interface Lambda {
  place: Place;
  component: NameOf<typeof table.lambda>;
  fleet: number;
  phase: number;
  value: number;
  sizeMethod: number;
}

export interface Control {
  structure: Structure;
  biology: Biology;
  recruitment: Recruitment;
  fishing: Fishing;
  catchability: { byFleet: Map<number, Catchability>; parameters: Parameter[] };
  selectivity: Selectivities;
  tags: TagParameters;
  varianceAdjustments: VarianceAdjustment[];
  /** The factor on the log of the standard deviation in each likelihood: 1, or 0 to leave it out. */
  logSdWeight: { value: number; place: Place };
  lambdas: Lambda[];
  /** Whether R0 is first fitted to a depletion survey alone, which puts all else one phase later. */
  startsFromDepletion: boolean;
}

export type Horizon = Pick<SectionContext, 'lastObservedYear' | 'lastForecastYear'>;

export function parseControl(reader: Reader, data: Data, horizon: Horizon): Control {
  const structure = parseStructure(reader, data);
  const blockDesigns = parseBlockDesigns(reader, data, horizon);
  reader.choice(table.boundsCheck);
  const sources = reader.repeat(5, () => reader.choice(table.timeVaryingLines));
  const { firstYear, lastYear } = data;
  const context = (section: number) => ({ ...horizon, firstYear, lastYear, blockDesigns, source: sources[section] });

  const biology = parseBiology(reader, data, structure, context(0));
  const recruitment = parseRecruitment(reader, data, context(1));
  const fishing = parseFishing(reader, data);
  const catchability = parseCatchability(reader, data, context(2));
  const startsFromDepletion = applyDepletionRules(data, { recruitment, catchability });
  const selectivity = parseSelectivities(reader, data, context(4));
  const tags = parseTagParameters(reader, data);
  const varianceAdjustments = reader.list(3, 'variance adjustments').map(({ values: [kind, fleet, value], place }) => ({
    kind: reader.named(table.varianceAdjustment, kind, place),
    fleet: reader.index(fleet, 'the fleet', data.fleets.length, place),
    value,
  }));
  const lastLambdaPhase = Math.max(1, reader.integer('the last phase with lambdas'));
  const logSdWeight = { value: reader.number('the switch for the log of standard deviations'), place: reader.place };
  const lambdas = parseLambdas(reader, lastLambdaPhase, data);
  skipExtraStandardErrors(reader);
  reader.end();
  return {
    structure,
    biology,
    recruitment,
    fishing,
    catchability,
    selectivity,
    tags,
    varianceAdjustments,
    logSdWeight,
    lambdas,
    startsFromDepletion,
  };
}

/** SS3 fixes the catchability of a depletion survey and, unless its type is 2, estimates R0 whatever its phase. */
function applyDepletionRules(
  { indices }: Data,
  { recruitment, catchability }: Pick<Control, 'recruitment' | 'catchability'>,
): boolean {
  const surveys = [...catchability.byFleet]
    .filter(([fleet]) => indices.setups.get(fleet)?.units === 'depletion')
    .map(([, setup]) => setup);
  for (const setup of surveys) {
    setup.analytic = false;
    setup.base.phase = -1;
  }
  const last = surveys.at(-1);
  if (!last || last.linkInfo >= 2) return false;

  recruitment.logR0.phase = 1;
  return true;
}

function parseBlockDesigns(
  reader: Reader,
  { firstYear, lastYear }: Data,
  { lastForecastYear }: Horizon,
): [number, number][][] {
  const sizes = reader.repeat(reader.count('block designs'), () => reader.count('blocks in a design'));
  return sizes.map((size) =>
    reader.repeat(size, (): [number, number] => {
      const start = reader.integer('the first year of a block');
      const end = reader.integer('the last year of a block');
      const first = start < firstYear - 1 ? firstYear : start;
      const last = end === -1 ? lastYear : end === -2 ? lastForecastYear : Math.min(end, lastForecastYear);
      if (last < first) reader.findings.error(reader.place, `the block from ${start} to ${end} holds no model year.`);
      return [first, last];
    }),
  );
}

function parseLambdas(reader: Reader, lastPhase: number, { fleets, tags }: Data): Lambda[] {
  return reader.list(5, 'lambdas').flatMap(({ values: [code, fleet, phase, value, method], place }) => {
    if (!Object.values(table.lambda.codes).some((listed) => listed.code === code)) {
      reader.findings.warn(place, `as in SS3, a lambda on component ${code}, which there is not, is ignored.`);
      return [];
    }
    // Components 1 to 9 are of a fleet, and 15 and 16 of a tag group.
    const [owner, count] = code <= 9 ? ['fleet', fleets.length] : ['tag group', tags?.releases.length ?? 0];
    if ((code <= 9 || code === 15 || code === 16) && fleet > count) {
      reader.findings.warn(place, `as in SS3, a lambda for ${owner} ${fleet}, which there is not, is ignored.`);
      return [];
    }
    if (phase > lastPhase) {
      reader.findings.warn(
        place,
        `as in SS3, a lambda for phase ${phase} is ignored: the last phase with lambdas is ${lastPhase}.`,
      );
      return [];
    }
    return [
      {
        place,
        component: reader.named(table.lambda, code, place),
        fleet: fleet - 1,
        phase,
        value,
        sizeMethod: method - 1,
      },
    ];
  });
}

function skipExtraStandardErrors(reader: Reader): void {
  const format = reader.integer('the switch for extra standard errors', { min: 0, max: 2 });
  if (format === 0) return;
  const what = 'the settings of extra standard errors';
  const [fleet, , , bins, pattern, growthAges, area, , numberAges] = reader.numbers(9, what);
  const [mortalityPattern, mortalityAges] = format === 2 ? reader.numbers(2, what) : [0, 0];
  const listed =
    (fleet > 0 ? bins : 0) +
    (pattern > 0 ? growthAges : 0) +
    (area !== 0 ? numberAges : 0) +
    (mortalityPattern > 0 ? mortalityAges : 0);
  // Later versions have added switches here, and none bears on results, so any number of values up to the 999 will do.
  reader.numbers(listed, what);
  while (reader.peek() !== 999) reader.number('the closing 999');
}
