import { refuseLongTable } from '../io/formats/stockplotr/size.js';
import { writeNewFiles, type WrittenFiles } from '../io/new-files.js';
import { asRun, type Run } from '../io/run/run.js';
import { staleWarnings } from '../io/run/stamps.js';
import { writeResults } from '../io/run/write.js';
import { buildModel } from '../model/model.js';
import { InputError, suggest } from '../spec/problems.js';
import { adviceOf } from './advice/run-advice.js';

/** How the other program confirms an export. */
interface Confirmation {
  /** To run in the folder. */
  command: string;
  /** What it then reports. */
  objective: number;
  /** Why that is not the run's objective: the amount and cause of each difference. */
  differences: string[];
}

/** A format's files by name, and what a user must know about them. */
interface Exported {
  files: ReadonlyMap<string, string>;
  warnings: string[];
  confirmation?: Confirmation;
}

/** Each format is loaded only when it is asked for. */
const formats = {
  async stockplotr(run) {
    const { stockplotrCsv } = await import('../io/formats/stockplotr/index.js');
    const model = buildModel(run.spec);
    refuseLongTable(model);
    const { referencePoints, projections, warnings } = adviceOf(run, model);
    const csv = stockplotrCsv(run, { model, points: referencePoints.result, projections: projections.result });
    return { files: new Map([['stockplotr.csv', csv]]), warnings: [...staleWarnings(run), ...warnings] };
  },
  async ss3({ spec, fit }) {
    const { writeSs3 } = await import('../io/formats/ss3/write/index.js');
    const { files, warnings, ...expected } = writeSs3(
      spec,
      Float64Array.from(fit.parameters, ({ value }) => value),
    );
    return { files, warnings, confirmation: { command: 'ss3 -maxfn 0 -phase 99 -nohess', ...expected } };
  },
} satisfies Record<string, (run: Run) => Promise<Exported>>;

export type ExportFormat = keyof typeof formats;
export const exportFormats = Object.keys(formats) as ExportFormat[];

export interface ExportOptions {
  format: ExportFormat;
  /** A folder, in which no file is overwritten. Default: the format's name inside the run, whose files are replaced. */
  out?: string;
}

export interface WrittenExport extends WrittenFiles {
  warnings: string[];
  /** For `ss3`. */
  confirmation?: Confirmation;
}

/** Writes a run in the form that another program takes. */
export async function exportRun(given: Run | string, { format, out }: ExportOptions): Promise<WrittenExport> {
  if (!exportFormats.includes(format))
    throw new InputError(`"${format}" is not a format of export.${suggest(String(format), exportFormats)}`);
  const run = asRun(given);
  const { files, warnings: own, ...rest }: Exported = await formats[format](run);
  const unsettled = `The run is not a converged fit. ${run.fit.verdict.message.split('\n')[0]}`;
  const warnings = run.fit.converged ? own : [unsettled, ...own];
  if (out !== undefined) return { ...writeNewFiles(out, files), warnings, ...rest };
  const kept = writeResults(run, (folder) =>
    files.forEach((text, name) => folder.writeText(`${format}/${name}`, text)),
  );
  return { folder: run.pathOf(format), files: [...files.keys()], warnings: [...warnings, ...kept], ...rest };
}
