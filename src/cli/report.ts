import { report, reportFormats, reportNames, type ReportNames } from '../commands/report.js';
import { InputError } from '../spec/problems.js';
import { verdictText } from './advice/verdict.js';
import { command } from './command.js';
import { choice, text, toggle } from './options.js';

/** The values of single years would fill the screen, so one of each stands for the rest. */
function namesText({ sections, values, exhibits }: ReportNames): string {
  const lines = (entries: [string, string][]): string[] =>
    entries.map(([name, shown]) => `  ${`{{${name}}}`.padEnd(44)} ${shown}`);
  const kinds = new Map(Object.entries(values).map((entry) => [entry[0].replace(/\.\d{4}(?=\.|$)/, '.YEAR'), entry]));
  return [
    'Sections, each named by a heading that starts with #:',
    ...sections.map((title) => `  ${title}`),
    '\nValues. Where a name has a year, other years serve too, and --json lists them all:',
    ...lines([...kinds.values()]),
    '\nFigures and tables:',
    ...lines(Object.entries(exhibits)),
  ].join('\n');
}

export default command({
  description:
    'The report is one file: RUN/report.html, which opens offline and prints, or RUN/report.docx. It shows whatever ' +
    'the run holds, so write it again after refpoints, project or a diagnostic.',
  arguments: { run: 'The folder of a run.' },
  options: {
    format: choice(reportFormats, 'docx is a Word document in the order of a SEDAR report. Default: html.'),
    text: text('file', 'Your own text in Markdown, merged in by section. It cites the run as in {{ssb-over-msst}}.'),
    names: toggle('List the sections, values, figures and tables that your text may name, and write nothing.'),
  },
  examples: [
    'otolith report runs/base',
    'otolith report runs/base --format docx --text assessment.md',
    'otolith report runs/base --names',
  ],
  async run({ run, names: lists, ...options }, terminal) {
    if (lists) {
      if (options.format ?? options.text)
        throw new InputError('--names writes no report, so it takes neither --format nor --text.');
      const names = await reportNames(run);
      return { json: names, text: namesText(names) };
    }
    const written = await report(run, options);
    written.warnings.forEach((warning) => terminal.warn(warning));
    return { json: written, text: `${verdictText(written.adviceVerdict)}\n\nThe report is ${written.path}` };
  },
});
