/** Which curve gives each row of `sel.age`. */
import { remember, runsOf } from '../../../../../numerics/lists.js';
import { rootBetween } from '../../../../../numerics/roots.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { AgeSchedule, Curve } from '../../../../../spec/schedule.js';
import { normalCdf } from '../../../../../tensor/graph/special.js';
import type { Matrix } from '../../parse/output.js';
import {
  logistic,
  logitShapes,
  neighbouringShapes,
  shapesWith,
  solvedShapes,
  undersizedShapes,
  type Shape,
  type Solved,
} from './curves.js';
import type { Growth } from '../growth.js';
import { byLikeness, farthest, mixtureWeights, rounded, subsetsOf } from '../matching.js';
import { isFree, isIdle, numberOf, type BamParameter } from '../parameters.js';
import type { FoundFleet, Translation } from '../translation.js';

/** One selectivity at age. */
interface Pattern {
  name: string;
  values: number[];
  schedule?: AgeSchedule;
  /** Whether some of its values are only listed, which a parameter may yet explain. */
  isListed?: boolean;
}

/** What the rounding of estimates can do to a curve. */
const tolerance = 1e-5;

/** A value near 0 or 1 is that of too many curves to tell them apart. */
const isTelling = (value: number): boolean => value > 1e-5 && value < 1 - 1e-4;

/** Every selectivity of the `.rdat`, by year and age. */
export function allSelectivities({ output }: Translation): Matrix[] {
  const sources = [...output.matrices('sel.age'), ...output.columns('sel.age')];
  return sources.flatMap((source) => (source.name.includes('wgted') ? [] : (output.byYearAndAge(source) ?? [])));
}

/** The shape that is nearest to a whole pattern: as it is, level from some age, or level from its peak. */
function wholeCurve({ name, values }: Pattern, shapes: Iterable<Shape>, ages: number[]): (() => Curve) | undefined {
  if (!values.some(isTelling)) return undefined;
  const flatFrom = values.findLastIndex((value) => value !== values[values.length - 1]) + 1;
  const telling = values.findIndex(isTelling);
  const matches: (Shape & { error: number; levelFrom?: Curve['levelFrom'] })[] = [];
  for (const shape of shapes) {
    if (!(Math.abs(shape.values[telling] - values[telling]) < tolerance)) continue;
    let peak = 0;
    const forms = [
      [undefined, shape.values],
      ['peak', shape.values.map((value) => (peak = Math.max(peak, value)))],
      [ages[flatFrom], shape.values.map((_, age) => shape.values[Math.min(age, flatFrom)])],
    ] as const;
    const [levelFrom, form] = forms.find(([, each]) => farthest(each, values) < tolerance) ?? [];
    if (form) matches.push({ ...shape, levelFrom, error: farthest(form, values) });
  }
  const least = Math.min(...matches.map(({ error }) => error));
  const close = matches.filter(({ error }) => error < 3 * least + 5e-7);
  // A parameter that the data have moved is there for a reason, and one that they have not adds nothing.
  const worth = ({ parameters, levelFrom }: (typeof close)[number]): number =>
    parameters.reduce(
      (sum, each) => sum + (isFree(each) && !isIdle(each) ? 0 : -0.1),
      levelFrom === undefined ? 0 : -1,
    ) - parameters.length;
  const [best] = byLikeness(name, close).sort((one, other) => worth(other) - worth(one));
  return best && (() => ({ ...best.curve(), levelFrom: best.levelFrom }));
}

/** The size limit under which a share of one age lies. */
function limitAt({ means, sds }: Growth, age: number, share: number): number {
  const excess = (z: number): number => normalCdf(z) - share;
  const z = rootBetween(excess, [
    { at: -6, value: excess(-6) },
    { at: 6, value: excess(6) },
  ]);
  return means[age] + z * sds[age];
}

/** What a pattern may be pieced together from. */
interface Pieces {
  ages: number[];
  free: BamParameter[];
  shapes: Shape[];
  growths: Growth[];
  /** With this, curves and logits are also solved for from the values, but for any that the `.dat` gives as they are. */
  solved?: Solved;
  isGiven?(value: number): boolean;
}

/** A pattern age by age: runs of ages that follow a curve or a size limit, ages with a parameter of their own, and fixed values. */
function inPieces(
  { values }: Pattern,
  { ages, free, shapes, growths, solved, isGiven }: Pieces,
): Required<Pick<Pattern, 'schedule' | 'isListed'>> {
  const isSame = (value: number, age: number): boolean => Math.abs(value - values[age]) < 3e-7 + 2e-5 * values[age];
  const listed: ModelNumber[] = [...values];
  const pieces: [number, AgeSchedule | undefined][] = [];
  let isListed = false;
  for (let age = 0; age < ages.length;) {
    const limits = isTelling(values[age])
      ? growths.flatMap((growth) =>
          [4, 7]
            .map((digits) => undersizedShapes(growth, rounded(limitAt(growth, age, values[age]), digits))[0] ?? [])
            .flat(),
        )
      : [];
    const through = solved ? solvedShapes(values, { ages, from: age, solved }) : [];
    const runs = [...limits, ...shapes, ...through].flatMap((shape) => {
      if (!isSame(shape.values[age], age)) return [];
      const end = shape.values.findIndex((value, other) => other > age && !isSame(value, other));
      const run = values.slice(age, end < 0 ? undefined : end);
      return run.filter(isTelling).length > (through.includes(shape) ? 2 : 1) && run.length > 2
        ? { shape, length: run.length }
        : [];
    });
    const [longest] = runs.sort((one, other) => other.length - one.length);
    const own = (link: (x: number) => number): BamParameter | undefined =>
      isTelling(values[age])
        ? free.find(({ estimate }) => Math.abs(link(estimate) / values[age] - 1) < 3e-6 * (1 + Math.abs(estimate)))
        : undefined;
    const [known, direct] = [own(logistic), own((x) => x)];
    const isOpen = solved && !longest && !known && !direct && isTelling(values[age]) && !isGiven?.(values[age]);
    const guess = isOpen
      ? solved(Math.log(values[age] / (1 - values[age])), new RegExp(`^(?=.*logit).*age${ages[age]}(?!\\d)`, 'i'))
      : 0;
    const logit = known ? numberOf(known) : typeof guess === 'object' && guess;
    if (longest) pieces.push([ages[age], longest.shape.curve()]);
    else if (logit) pieces.push([ages[age], { curve: 'logits', logits: { [ages[age]]: logit } }]);
    else {
      if (direct) listed[age] = numberOf(direct);
      else isListed ||= isTelling(values[age]);
      pieces.push([ages[age], undefined]);
    }
    age += longest?.length ?? 1;
  }
  if (pieces.length === 1 && pieces[0][1]) return { schedule: pieces[0][1], isListed };
  if (pieces.every(([, piece]) => !piece)) return { schedule: listed, isListed };
  return {
    schedule: { fromAge: Object.fromEntries(pieces.map(([age, piece]) => [age, piece ?? listed[age - ages[0]]])) },
    isListed,
  };
}

/** A pattern that is the highest of a fleet's others, or a weighted sum of two or three. */
function fromOthers({ values }: Pattern, others: Pattern[]): AgeSchedule | undefined {
  const below = others.filter((other) => other.values.every((value, age) => value <= values[age] + 1e-7));
  const reaching = below.filter((other) =>
    other.values.some((value, age) => isTelling(value) && value === values[age]),
  );
  const highest = values.map((_, age) => Math.max(...reaching.map((other) => other.values[age])));
  if (reaching.length > 1 && farthest(highest, values) < tolerance)
    return { highestOf: reaching.map(({ schedule }) => schedule!) };
  for (const parts of subsetsOf(others, Math.min(others.length > 30 ? 2 : 3, values.filter(isTelling).length - 2))) {
    const weights = mixtureWeights(
      parts.map((part) => part.values),
      values,
    );
    if (!weights) continue;
    const mixtureOf = parts.map(({ schedule }, place) => ({ weight: rounded(weights[place]), schedule: schedule! }));
    return { mixtureOf, normalise: Math.max(...values) === 1 || undefined };
  }
  return undefined;
}

/** The runs of years in which a fleet has one pattern. A year in which it does not matter joins the run before it. */
function erasOf(
  { selectivity, used }: FoundFleet,
  patterns: Map<string, Pattern>,
): { place: number; pattern: Pattern }[] {
  const places = [...used].sort((one, other) => one - other);
  const own = places.map((place) => {
    const values = selectivity.rows[place].map((value) => value || 0);
    return remember(patterns, values.join(), () => ({ name: selectivity.name, values }));
  });
  return runsOf(own).map(({ start }) => ({ place: start === 0 ? 0 : places[start], pattern: own[start] }));
}

/** Gives each fleet its selectivity. It comes last, when the other parameters have found their places. */
export function findSelectivities(translation: Translation, allGrowths: Growth[]): void {
  const { ages, years, fleets } = translation;
  const patterns = new Map<string, Pattern>();
  const eras = fleets.map((fleet) => erasOf(fleet, patterns));
  const parameters = translation.parameters.filter((each) => !each.number && !translation.restated.has(each));
  const free = parameters.filter(isFree);
  const growths = allGrowths.filter(({ spread }) => spread && isFree(spread));
  const limits = new Set(
    translation.inputs.flatMap(({ name, values }) => (values.length === 1 && /lim/i.test(name) ? values : [])),
  );
  const shapes = [
    ...neighbouringShapes(parameters, ages),
    ...growths.flatMap((growth) => [...limits].flatMap((limit) => undersizedShapes(growth, limit))),
  ];
  const open = (): Pattern[] => [...patterns.values()].filter(({ schedule, isListed }) => !schedule || isListed);
  const settle = (pattern: Pattern, schedule?: AgeSchedule): unknown =>
    schedule && Object.assign(pattern, { schedule, isListed: false });

  for (const pattern of open()) settle(pattern, wholeCurve(pattern, shapes, ages)?.());
  const settled = (): Pattern[] => [...patterns.values()].filter(({ schedule, isListed }) => schedule && !isListed);
  for (const pattern of open()) settle(pattern, fromOthers(pattern, settled()));
  const moving = shapes.filter((shape) => shape.parameters.some(isFree));
  for (const pattern of open()) Object.assign(pattern, inPieces(pattern, { ages, free, shapes: moving, growths }));
  const logits =
    open().length > 0
      ? logitShapes(
          parameters.filter(({ name }) => /logit|age\d/i.test(name)),
          ages,
        )
      : [];
  for (const pattern of open()) settle(pattern, wholeCurve(pattern, logits, ages)?.());
  for (const parameter of free) {
    if (parameter.number || isIdle(parameter) || open().length === 0) continue;
    const further = [...shapesWith(parameter, parameters, ages)];
    for (const pattern of open()) settle(pattern, wholeCurve(pattern, further, ages)?.());
  }
  for (const pattern of open()) settle(pattern, fromOthers(pattern, settled()));
  const isGiven = (value: number): boolean => translation.inputs.some(({ values }) => values.includes(value));
  for (const pattern of open()) {
    const solved: Solved = (value, role) => numberOf(translation.solved(value, { of: pattern.name, role }));
    Object.assign(pattern, inPieces(pattern, { ages, free, shapes: moving, growths, solved, isGiven }));
  }

  fleets.forEach((fleet, place) => {
    const own = eras[place];
    const isAlike = (other: typeof own): boolean =>
      other.length === own.length &&
      other.every((era, at) => era.place === own[at].place && era.pattern === own[at].pattern);
    const first = eras.findIndex(isAlike);
    const byYear = own.map((era) => [years[era.place], era.pattern.schedule!] as const);
    const age = byYear.length > 1 ? { fromYear: Object.fromEntries(byYear) } : byYear[0]?.[1];
    fleet.spec.selectivity = { age: first < place ? { mirror: fleets[first].name } : age };
  });
}
