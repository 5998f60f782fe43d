/** The check on the reference point that status and catch limits stand on. */
import { percent } from '../../advice/reference-points/describe.js';
import type { ReferencePoint } from '../../advice/results.js';
import type { Spec } from '../../spec/spec.js';
import { failed, notRun, passed, short, type CheckResult } from './checks.js';

export type Benchmark = Pick<ReferencePoint, 'label' | 'outcome' | 'fishingMortality' | 'spr' | 'depletion'>;

/** The least share of unfished SSB that a benchmark may leave: one that maximises yield, and one that was chosen. */
const leastDepletion = { maximised: 0.1, chosen: 0.01 };

/** Recruits this close to their unfished level do not depend on SSB. */
const flatness = 1e-3;

function faultOf({ label, outcome, spr, depletion }: Benchmark): string | undefined {
  if (outcome === 'unreachable') return 'cannot be reached, even by a closure';
  if (outcome === 'unbounded') return 'lies beyond any plausible F';
  const isMaximised = /^MSY$|Fmax/.test(label);
  if (label === 'MSY' && spr < 1 - flatness && Math.abs(depletion / spr - 1) < flatness)
    return 'is degenerate, as recruits do not fall with SSB (steepness is 1), which makes it Fmax';
  if (depletion < leastDepletion[isMaximised ? 'maximised' : 'chosen'])
    return 'is degenerate, as it leaves so little of the stock';
  return undefined;
}

export function benchmarkCheck(spec: Spec, benchmark?: Benchmark): CheckResult {
  if (!benchmark) return notRun('"otolith refpoints" checks it.');
  const { label, fishingMortality, depletion } = benchmark;
  const where = `an F of ${short(fishingMortality)} and ${percent(short(depletion))} of unfished SSB`;
  const fault = faultOf(benchmark);
  if (!fault) return passed(`${label} is at ${where}.`);
  const [spr] = [spec.referencePoints?.spr ?? 0.3].flat();
  const remedy = label.includes('SPR')
    ? 'Choose another target, or other fleets to hold.'
    : `Use a proxy, such as F at ${percent(spr)} SPR: --status spr --spr ${spr}.`;
  return failed(`${label} ${fault}. It stands at ${where}. ${remedy}`);
}
