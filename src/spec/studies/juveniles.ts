import { z } from 'zod';
import { name, named, nonNegative, positive, section } from '../fields.js';
import { suggest } from '../problems.js';
import { formatVersion } from '../spec.js';

const stage = section({
  name: name.optional().describe('Default: its number, from 1.'),
  duration: positive.describe('In years.'),
  naturalMortality: nonNegative.describe('M, a yearly rate that does not depend on density.'),
  fishingMortality: nonNegative.default(0).describe('F, a yearly rate.'),
  bevertonHolt: nonNegative.default(0).describe('B: the death rate rises by this for each fish that is alive.'),
  ricker: nonNegative.default(0).describe('A: the death rate rises by this for each fish that entered the stage.'),
  rickerFrom: name.optional().describe("An earlier stage whose entrants `ricker` counts, in place of this one's."),
});

const stages = z.array(stage).min(1).max(200);
const byStage = z.array(nonNegative).optional().describe("One for each stage, in place of the stages' own.");

/** The rates that a case may replace. */
export const stageRates = ['naturalMortality', 'fishingMortality', 'bevertonHolt', 'ricker'] as const;

const calibration = section({
  curve: z.enum(['beverton-holt', 'ricker']).optional().describe("Default: that of the stages' own terms."),
  alpha: positive.optional().describe("Without fishing. Default: that of the stages' own terms."),
  unfishedRecruits: positive.optional().describe('R0, in place of `alpha`.'),
  steepness: z.number().gt(0.2).optional().describe("Sets β, by replacing the first stage's `naturalMortality`."),
  timings: named(z.array(name).min(1))
    .optional()
    .describe('The stages in which each acts. Default: early (the first), throughout (all) and late (the last).'),
}).describe('Makes a case for each timing of compensation, all with the same unfished curve.');
export type Calibration = z.infer<typeof calibration>;

const variant = section({
  stages: stages.optional().describe("In place of the file's."),
  naturalMortality: byStage,
  fishingMortality: byStage,
  bevertonHolt: byStage,
  ricker: byStage,
  calibrate: calibration.optional(),
  relativeTo: name.optional().describe('A case to compare with. Default for timings: the first of them.'),
});
export type JuvenileVariant = z.infer<typeof variant>;

const file = section({
  formatVersion: z.literal(formatVersion),
  name: z.string().optional(),
  description: z.string().optional(),
  eggsPerRecruit: positive.describe("φ: an unfished recruit's lifetime eggs."),
  eggs: positive.optional().describe('The year class whose fate is shown by stage. Default: the unfished equilibrium.'),
  stages,
  cases: named(variant).optional().describe('Default: the stages as given, and the timings of their curve.'),
});

/** The life of a year class from egg to recruit, in one or more cases. */
export type JuvenilesSpec = z.output<typeof file>;
export type JuvenilesInput = z.input<typeof file>;

type Report = (path: (string | number)[], message: string) => void;

export function stageNames(list: JuvenilesSpec['stages']): string[] {
  return list.map((entry, place) => entry.name ?? String(place + 1));
}

function checkStages(list: JuvenilesSpec['stages'], report: Report): void {
  const names = stageNames(list);
  list.forEach(({ rickerFrom }, place) => {
    if (names.indexOf(names[place]) < place) report(['stages', place], `another stage is called "${names[place]}".`);
    const earlier = names.slice(0, place + 1);
    if (rickerFrom !== undefined && !earlier.includes(rickerFrom)) {
      const message = `"${rickerFrom}" is not this stage or an earlier one.${suggest(rickerFrom, earlier)}`;
      report(['stages', place, 'rickerFrom'], message);
    }
  });
}

function checkCase(spec: JuvenilesSpec, entry: JuvenileVariant, report: Report): void {
  const list = entry.stages ?? spec.stages;
  const names = stageNames(list);
  if (entry.stages) checkStages(entry.stages, report);
  for (const rate of stageRates) {
    const count = entry[rate]?.length ?? list.length;
    if (count !== list.length) report([rate], `has ${count} values, and needs ${list.length}: one for each stage.`);
  }
  const { alpha, unfishedRecruits, timings = {} } = entry.calibrate ?? {};
  if (alpha !== undefined && unfishedRecruits !== undefined)
    report(['calibrate', 'unfishedRecruits'], 'has alpha and unfishedRecruits. Give only one of them.');
  if (entry.calibrate?.timings && Object.keys(timings).length === 0)
    report(['calibrate', 'timings'], 'is empty. Give a timing, or remove it.');
  for (const [timing, chosen] of Object.entries(timings)) {
    for (const unknown of chosen.filter((given) => !names.includes(given)))
      report(['calibrate', 'timings', timing], `no stage is called "${unknown}".${suggest(unknown, names)}`);
  }
}

export const juvenilesSchema = file.superRefine((spec, context) => {
  const under =
    (...prefix: string[]): Report =>
    (path, message) =>
      context.addIssue({ code: 'custom', path: [...prefix, ...path], message });
  checkStages(spec.stages, under());
  if (spec.cases && Object.keys(spec.cases).length === 0) under()(['cases'], 'is empty. Give a case, or remove it.');
  for (const [title, entry] of Object.entries(spec.cases ?? {})) checkCase(spec, entry, under('cases', title));
});
