/** What equilibria, which have no years, make of the processes of a state-space model. */
import type { Model } from '../../model/model.js';
import { isRecruitWalk } from '../../spec/states.js';

/** A sentence for each kind of process that the model has. */
export function processesInEquilibria({ spec, registry, fisheries }: Model): string[] {
  const walks = Object.keys(spec.recruitment).filter((pool) => isRecruitWalk(spec, spec.recruitment[pool]));
  const fleets = fisheries.flatMap(({ name, fishing }) => (fishing.method === 'random-walk' ? name : []));
  const integrated = [
    ...registry.numbers.flatMap(({ name, path, number }) =>
      number.deviations?.integrated && !['observations', 'fishing'].includes(String(path[2])) ? name : [],
    ),
    ...[...registry.grids.values()].flatMap(({ settings, path, of }) =>
      settings.integrated && of === 'selectivity' ? path.slice(0, -1).join('.') : [],
    ),
  ];
  const sentences: [unknown, string][] = [
    [
      walks.length,
      `The recruits of ${walks.join(', ')} take a random walk, which has no equilibrium. Their stock-recruit curve is level, at the geometric mean of the fitted years, so the largest yield is at Fmax.`,
    ],
    [
      registry.states.some(({ grid }) => grid),
      'The benchmarks have no survival deviations: each age survives at its median rate.',
    ],
    [
      fleets.length,
      `The benchmarks take the selectivity of ${fleets.join(', ')} from F at age in their years of gear.`,
    ],
    [
      integrated.length,
      `The benchmarks keep the deviations that ${integrated.join(', ')} had in their years of gear and biology.`,
    ],
  ];
  return sentences.flatMap(([applies, sentence]) => (applies ? sentence : []));
}
