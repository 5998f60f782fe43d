import type { Control } from './control.js';
import type { Data } from './data.js';
import { hybridPhase } from './fishing.js';
import { varyingLines } from './parameters.js';
import type { Starter } from './starter.js';

/** The parts of the likelihood that have no weight while R0 is fitted to a depletion survey. */
const silenced = [
  'index',
  'initialCatch',
  'discards',
  'meanSize',
  'lengths',
  'ages',
  'sizeAtAge',
  'sizes',
  'recruitment',
  'morphs',
  'ballpark',
  'tagCompositions',
  'tagTotals',
] as const;

/** With a survey of type 1 SS3 stops after its first phase, in which R0 alone is fitted. Restates that as phases and lambdas. */
export function stopAfterDepletion({
  starter,
  data,
  control,
}: {
  starter: Starter;
  data: Data;
  control: Control;
}): void {
  const [survey, setup] =
    [...control.catchability.byFleet].findLast(([fleet]) => data.indices.setups.get(fleet)?.units === 'depletion') ??
    [];
  if (setup?.linkInfo !== 1) return;
  const { biology, recruitment, fishing, catchability, selectivity, tags } = control;
  const parameters = [biology, recruitment, catchability, selectivity].flatMap((section) => section.parameters);
  const { early, main, late } = recruitment.deviations;
  const phased = [
    ...parameters.flatMap((parameter) => [parameter, ...varyingLines(parameter), parameter.deviations ?? []].flat()),
    ...[biology.seasonal, recruitment.deviations.cycle, selectivity.smoothing, ...Object.values(tags)].flat(),
    ...[
      early,
      main,
      late,
      ...selectivity.grids,
      ...fishing.rates,
      ...fishing.initial.map(({ parameter }) => parameter),
    ],
  ];
  // An F of phase 1 keeps its starting value. It is not solved from the catch, as one of a later phase is.
  for (const rate of fishing.rates) if (rate.phase === 1) rate.phase = -1;
  for (const one of new Set(phased))
    if (one !== recruitment.logR0 && one.phase > 0 && one.phase < hybridPhase) one.phase++;
  // The late deviations are never reached, but are adjusted for bias as if they were.
  late.phase ||= 2;
  starter.lastPhase.value = 1;
  control.startsFromDepletion = false;
  const owners = Math.max(data.fleets.length, data.tags?.releases.length ?? 0);
  const zeros = silenced.flatMap((component) =>
    Array.from({ length: owners }, (_, fleet) => fleet)
      .filter((fleet) => component !== 'index' || fleet !== survey)
      .flatMap((fleet) =>
        (component === 'sizes' ? [...data.sizeMethods.keys()] : [0]).map((sizeMethod) => ({
          place: setup.place,
          component,
          fleet,
          sizeMethod,
          phase: 1,
          value: 0,
        })),
      ),
  );
  control.lambdas.unshift(...zeros);
}
