import type { AdviceVerdict } from '../diagnostics/verdict/checks.js';
import { readText } from '../io/files/read.js';
import { limits } from '../io/limits.js';
import { asRun, type Run } from '../io/run/run.js';
import { writeResults } from '../io/run/write.js';
import { exhibitsByName, wholeTitle } from '../report/page/exhibits.js';
import { valuesOf } from '../report/text/values.js';
import { InputError, suggest } from '../spec/problems.js';
import { openReport } from './open-report.js';

export const reportFormats = ['html', 'docx'] as const;

export interface ReportOptions {
  /** Default `html`. `docx` is a Word document, in the order of a SEDAR assessment report. */
  format?: (typeof reportFormats)[number];
  /** A Markdown file of the analyst's own text, which is merged in by section. */
  text?: string;
}

/** What an analyst's text may name. Values, figures and tables are cited as `{{name}}`. */
export interface ReportNames {
  sections: string[];
  /** As the text would show them. */
  values: Record<string, string>;
  /** The titles of the figures and tables. */
  exhibits: Record<string, string>;
}

export interface WrittenReport {
  /** Of `report.html` or `report.docx`. */
  path: string;
  /** Of the fit that it shows. */
  converged: boolean;
  /** As the top of the report gives it. */
  adviceVerdict: AdviceVerdict;
  /** What the report had to leave out and why, and where its parts disagree. */
  warnings: string[];
}

/** Writes a run's report into it, as one web page that opens offline or as a Word document. See docs/report.md. */
export async function report(
  given: Run | string,
  { format = 'html', text }: ReportOptions = {},
): Promise<WrittenReport> {
  if (!reportFormats.includes(format))
    throw new InputError(`"${format}" is not a format of the report.${suggest(String(format), reportFormats)}`);
  const run = asRun(given);
  const own = text === undefined ? undefined : { file: text, source: readOwnText(text) };
  const { subject, page: ofRun, warnings } = await openReport(run);
  const page = own ? (await import('../report/text/merge.js')).withText(ofRun, valuesOf(subject), own) : ofRun;
  const outcome = { converged: run.fit.converged, adviceVerdict: subject.adviceVerdict };
  const name = `report.${format}`;
  const bytes =
    format === 'html'
      ? new TextEncoder().encode((await import('../report/page/page.js')).pageHtml(page))
      : await (await import('../report/word/document.js')).pageDocx(page);
  const kept = writeResults(run, (folder) => folder.writeBytes(name, bytes));
  return { path: run.pathOf(name), ...outcome, warnings: [...warnings, ...kept] };
}

function readOwnText(file: string): string {
  if (/\.(docx?|odt|rtf|pdf)$/i.test(file))
    throw new InputError({
      file,
      message: 'is not Markdown. Save the text as plain text, with # before the name of each section.',
    });
  return readText(file, limits.yamlBytes);
}

/** The sections, values, figures and tables that an analyst's text may name in a run's report. */
export async function reportNames(given: Run | string): Promise<ReportNames> {
  const { subject, page } = await openReport(asRun(given));
  const { sectionsForText } = await import('../report/text/merge.js');
  return {
    sections: sectionsForText(page).map(({ title }) => title),
    values: Object.fromEntries(valuesOf(subject)),
    exhibits: Object.fromEntries(
      [...exhibitsByName(page.sections)].map(([name, exhibit]) => [name, wholeTitle(exhibit)]),
    ),
  };
}
