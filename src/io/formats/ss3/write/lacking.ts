import { InputError, type Problem } from '../../../../spec/problems.js';
import type { Spec } from '../../../../spec/spec.js';
import { multipliesAfterwards } from '../../../../spec/structure.js';

/** The paths of keys that SS3 has nothing like. */
const lacking = [
  /^(lengths\.cutAtZero|initial\.lastsIntoFirstYear|spawning\.curveFollowsBiology)$/,
  /^stocks\..*\.initialDeviations$/,
  /^recruitment\..*\.deviations\.(medianCurve|shiftedDensity|shrinkage)$/,
  /^ageingErrors\..*\.matrix$/,
  /^fleets\..*\.(growth|fishing\.(tied|omittedFromZ)|initialF\.meanOf)$/,
  /\.observations\.(catch|landings|discards|deadDiscards|kill|effort|index|meanSizes)\.addedConstant$/,
  /\.(age|length|stock)Compositions\.(spanAveraged|dropsLastFish|unscaled|likelihoodConstant|observedVariance)$/,
  /\.(fromYear|highestOf|mixtureOf|levelFrom|prior\.(lower|upper))$|\.fromAge\.\d+$/,
];

/** Refuses by name what SS3 cannot say in any form. */
export function refuseLacking(spec: Spec): void {
  const problems: Problem[] = [];
  function visit(node: unknown, path: (string | number)[]): void {
    if (node !== undefined && node !== false && lacking.some((pattern) => pattern.test(path.join('.'))))
      problems.push({ path, message: 'cannot be exported to SS3, which has nothing like it.' });
    else if (typeof node === 'object' && node !== null)
      for (const [key, part] of Object.entries(node)) visit(part, [...path, Array.isArray(node) ? Number(key) : key]);
  }
  visit({ ...spec, data: undefined }, []);

  for (const [name, pool] of Object.entries(spec.recruitment)) {
    const { logMultiplier: regime = 0, curve } = pool;
    const isLater =
      typeof regime === 'object' && regime.value === 0 && regime.blocks?.every(({ from }) => from >= spec.years.first);
    if (
      regime === 0 ||
      isLater ||
      curve === 'constant' ||
      spec.initial.recruits !== 'equilibrium' ||
      multipliesAfterwards(pool)
    )
      continue;
    problems.push({
      path: ['recruitment', name, 'logMultiplier'],
      message:
        'cannot be exported to SS3, where it multiplies the initial equilibrium and not its curve. Set `multipliesInitial: true`.',
    });
  }
  if (problems.length > 0) throw new InputError(problems);
}
