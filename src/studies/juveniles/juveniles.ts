import { range } from '../../numerics/lists.js';
import { stageNames, stageRates, type JuvenilesSpec, type JuvenileVariant } from '../../spec/studies/juveniles.js';
import { InputError, suggest } from '../../spec/problems.js';
import { calibrate, isCompensated } from './calibration.js';
import { formOf } from './closed-forms.js';
import { statisticsOf, type CurveStatistics } from './equilibrium.js';
import type { JuvenileCase, JuvenileCurve, JuvenilesResult, Stage } from './results.js';
import { recruitsFrom, stageFates, survivorsByAge, withoutFishing } from './stages.js';

/** A case before it is solved. `path` is where it stands in the file. */
interface Sequence {
  name: string;
  stages: Stage[];
  relativeTo?: string;
  path: string[];
}

function stagesOf(spec: JuvenilesSpec, variant: JuvenileVariant): Stage[] {
  const list = variant.stages ?? spec.stages;
  const names = stageNames(list);
  return list.map((stage, place) => {
    const rates = stageRates.map((rate) => [rate, variant[rate]?.[place] ?? stage[rate]]);
    return { ...stage, ...Object.fromEntries(rates), name: names[place] };
  });
}

function defaultCases(spec: JuvenilesSpec): Record<string, JuvenileVariant> {
  const stages = stagesOf(spec, {});
  const hasTimings = stages.length > 1 && isCompensated(stages) && formOf(stages) !== 'mixed';
  return { given: {}, ...(hasTimings ? { calibrated: { calibrate: {} } } : {}) };
}

function sequencesOf(spec: JuvenilesSpec): Sequence[] {
  return Object.entries(spec.cases ?? defaultCases(spec)).flatMap(([name, variant]): Sequence[] => {
    const [stages, path] = [stagesOf(spec, variant), spec.cases ? ['cases', name] : ['stages']];
    const { relativeTo } = variant;
    if (!variant.calibrate) {
      if (isCompensated(stages)) return [{ name, stages, relativeTo, path }];
      const message = 'no stage has density dependence. Give one a `bevertonHolt` or `ricker`, or use `calibrate`.';
      throw new InputError({ path, message });
    }
    const context = { eggsPerRecruit: spec.eggsPerRecruit, path: [...path, 'calibrate'] };
    return Object.entries(calibrate(stages, variant.calibrate, context)).map(([timing, timed], place, all) => ({
      name: `${name}, ${timing}`,
      stages: timed,
      relativeTo: relativeTo ?? (place > 0 ? `${name}, ${all[0][0]}` : undefined),
      path,
    }));
  });
}

const curvePoints = 120;

function curveOf(
  stages: Stage[],
  statistics: CurveStatistics,
  shown: { eggs: number; mostEggs: number },
): JuvenileCurve {
  const eggs = range(0, curvePoints).map((point) => shown.mostEggs * (point / curvePoints) ** 2);
  return {
    ...statistics,
    stages: stageFates(stages, shown.eggs),
    survivors: survivorsByAge(stages, shown.eggs),
    points: eggs.map((count) => ({ eggs: count, recruits: recruitsFrom(stages, count) })),
  };
}

function ratioOf(above: number, below: number): number | null {
  return below > 0 ? above / below : null;
}

function solveCase(spec: JuvenilesSpec, { name, stages }: Sequence, warnings: string[]): JuvenileCase {
  const [unfished, fished] = [withoutFishing(stages), stages].map((sequence, isFished) => {
    const { oddities, ...statistics } = statisticsOf(sequence, spec.eggsPerRecruit);
    warnings.push(...oddities.map((oddity) => `${name}: the ${isFished ? '' : 'un'}fished curve ${oddity}.`));
    return statistics;
  });
  const eggs = spec.eggs ?? unfished.eggs;
  const mostEggs = 1.25 * Math.max(eggs, ...[unfished, fished].flatMap((all) => [all.eggs, all.maximumExcess.eggs]));
  return {
    name,
    form: formOf(stages),
    stages,
    unfished: curveOf(withoutFishing(stages), unfished, { eggs, mostEggs }),
    fished: curveOf(stages, fished, { eggs, mostEggs }),
    recruitsRatio: ratioOf(fished.recruits, unfished.recruits),
    excessRatio: ratioOf(fished.maximumExcess.excess, unfished.maximumExcess.excess),
  };
}

/** Solves each case of a file of stages, with and without its fishing. */
export function analyseJuveniles(spec: JuvenilesSpec): JuvenilesResult {
  const sequences = sequencesOf(spec);
  const names = sequences.map(({ name }) => name);
  const warnings: string[] = [];
  const solved = sequences.map((sequence) => solveCase(spec, sequence, warnings));
  const excessOf = (place: number): number => solved[place].fished.maximumExcess.excess;
  const cases = sequences.map(({ relativeTo: to, path }, place): JuvenileCase => {
    if (to === undefined) return solved[place];
    if (!names.includes(to))
      throw new InputError({
        path: [...path, 'relativeTo'],
        message: `no case is called "${to}".${suggest(to, names)}`,
      });
    return { ...solved[place], relative: { to, excessRatio: ratioOf(excessOf(place), excessOf(names.indexOf(to))) } };
  });
  return { name: spec.name, eggsPerRecruit: spec.eggsPerRecruit, cases, warnings };
}
