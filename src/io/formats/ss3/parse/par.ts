import type { Findings } from '../findings.js';
import type { Control } from './control.js';
import type { Forecast } from './forecast.js';
import { varyingLines, type Parameter } from './parameters.js';
import { Reader } from './reader.js';

/** One of the par file's groups of values, and where in the parsed control file each belongs. */
interface Group {
  /** Its labels, in this and older versions, in lower case. */
  labels: string[];
  setters: ((value: number) => void)[];
  /** Whether the file may hold any number of them: they depend on the forecast file or the version, not the fit. */
  lenient?: boolean;
}

const ofLines = (lines: { value: number }[]) => lines.map((line) => (value: number) => void (line.value = value));
const ofVector = (values: number[]) => values.map((_, index) => (value: number) => void (values[index] = value));
const ofSection = (parameters: Parameter[]) => ofLines([...parameters, ...parameters.flatMap(varyingLines)]);
const unused = () => {};

function groupsOf(
  { biology, recruitment, fishing, catchability, selectivity }: Control,
  { projection }: Forecast,
): Group[] {
  const { early, main, late, cycle } = recruitment.deviations;
  const sections = [biology, recruitment, catchability, selectivity].flatMap(({ parameters }) => parameters);
  const hasRates = fishing.method === 'parameters' || fishing.method === 'byFleet';
  return [
    { labels: ['dummy_parm'], setters: [unused], lenient: true },
    { labels: ['mgparm'], setters: [...ofSection(biology.parameters), ...ofLines(biology.seasonal)] },
    { labels: ['srparm', 'sr_parm'], setters: ofSection(recruitment.parameters) },
    { labels: ['recdev_cycle_parm'], setters: ofLines(cycle) },
    { labels: ['recdev_early'], setters: ofVector(early.values) },
    { labels: ['recdev1', 'recdev2'], setters: ofVector(main.values) },
    { labels: ['fcast_recruitments'], setters: ofVector(late.values), lenient: true },
    { labels: ['fcast_impl_error'], setters: ofVector(projection?.implementation?.errors ?? []), lenient: true },
    { labels: ['init_f'], setters: ofLines(fishing.initial.map(({ parameter }) => parameter)) },
    { labels: ['f_rate'], setters: ofLines(hasRates ? fishing.rates : []) },
    { labels: ['q_parm'], setters: ofSection(catchability.parameters) },
    { labels: ['selparm'], setters: [...ofSection(selectivity.parameters), ...ofLines(selectivity.smoothing)] },
    { labels: ['parm_dev'], setters: sections.flatMap(({ deviations }) => ofVector(deviations?.values ?? [])) },
    { labels: ['checksum999'], setters: [], lenient: true },
  ];
}

/** The label, such as `# MGparm[3]:`, under which each line stands. */
function labelsByLine(text: string): (string | undefined)[] {
  let label: string | undefined;
  return text
    .split(/\r\n|\r|\n/)
    .map((line) => (label = /^\s*#\s*(\w+)(?:[[(]\d+[\])])?:\s*$/.exec(line)?.[1].toLowerCase() ?? label));
}

/** Replaces the control file's starting values with those of a par file, by its labels if it has them. */
export function applyParFile(
  { control, forecast }: { control: Control; forecast: Forecast },
  { name, text }: { name: string; text: string },
  findings: Findings,
): void {
  const reader = new Reader(name, text, findings);
  const labels = labelsByLine(text);
  const entries: { value: number; line: number; label?: string }[] = [];
  do {
    const value = reader.number('a parameter');
    entries.push({ value, line: reader.place.line, label: labels[reader.place.line - 1] });
  } while (!reader.atEnd);

  const groups = groupsOf(control, forecast);
  const mismatch = 'It was written for another model, or has been cut short.';
  if (entries.some(({ label }) => !groups.some((group) => group.labels.includes(label ?? '')))) {
    const setters = groups.flatMap((group) => group.setters);
    const count = entries.length - (entries.at(-1)?.value === 999 ? 1 : 0);
    if (count !== setters.length)
      reader.fail(`the par file has ${count} values, but the model takes ${setters.length}. ${mismatch}`);
    setters.forEach((set, index) => set(entries[index].value));
    return;
  }
  for (const { labels, setters, lenient } of groups) {
    const found = entries.filter(({ label }) => labels.includes(label ?? ''));
    if (found.length !== setters.length && !lenient) {
      const place = { file: name, line: found[0]?.line ?? reader.place.line };
      findings.error(
        place,
        `the par file has ${found.length} values of ${labels[0]}, but the model takes ${setters.length}. ${mismatch}`,
      );
    }
    found.forEach(({ value }, index) => setters[index]?.(value));
  }
}
