import type { Findings } from '../findings.js';
import type { Control } from './control.js';
import { varyingLines, type Parameter } from './parameters.js';
import { Reader } from './reader.js';

/** The phase of a parameter that is fixed at a value from profilevalues.ss. */
const profilePhase = -9999;

const ofSection = (parameters: Parameter[]) => [...parameters, ...parameters.flatMap(varyingLines)];

/** profilevalues.ss holds a count, and then that many values for each run. SS3's next run follows that in runnumber.ss. */
export function applyProfileValues(
  { biology, recruitment, fishing, catchability, selectivity }: Control,
  files: { read(name: string): string | undefined },
  findings: Findings,
): void {
  const lines = [
    ...ofSection(biology.parameters),
    ...ofSection(recruitment.parameters),
    ...fishing.initial.map(({ parameter }) => parameter),
    ...ofSection(catchability.parameters),
    ...ofSection(selectivity.parameters),
  ].filter(({ phase }) => phase === profilePhase);
  if (lines.length === 0) return;
  const [values, runs] = ['profilevalues.ss', 'runnumber.ss'].map((name) => {
    const text = files.read(name);
    return text === undefined ? undefined : new Reader(name, text, findings);
  });
  if (!values) {
    const problem = 'phase -9999 takes its value from profilevalues.ss, which the folder lacks.';
    return findings.error(lines[0].place, `${problem} Give another phase, or use \`otolith profile\`.`);
  }
  const run = 1 + (runs?.count('earlier runs') ?? 0);
  const count = values.count('values of each run', { min: lines.length });
  const own = values.numbers(run * count, `the values of run ${run}`).slice(-count);
  lines.forEach((line, place) => {
    line.value = own[place];
    findings.warn(
      line.place,
      `line ${line.place.line} is fixed at ${line.value}, from run ${run} of profilevalues.ss.`,
    );
  });
}
