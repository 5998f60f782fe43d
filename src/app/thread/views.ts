/** Jobs that draw, and write nothing that is kept. Their HTML comes from the report, which escapes every name. */
import { openReport } from '../../commands/open-report.js';
import { assumptionChoices, type AssumptionChoices } from '../../commands/what-if/assumptions.js';
import { managementChoices, type ManagementChoices } from '../../commands/what-if/management.js';
import {
  answerOf,
  answerTo,
  question,
  recipeOf,
  refitFolder,
  type Changes,
  type Questioned,
  type Recipe,
} from '../../commands/what-if/what-if.js';
import { compileTrajectory } from '../../estimate/trajectory.js';
import { openRun } from '../../io/run/run.js';
import { buildModel } from '../../model/model.js';
import { drawFigure } from '../../report/figure/draw.js';
import type { Blocks } from '../../report/page/blocks.js';
import { sectionsOf } from '../../report/page/page.js';
import { searchFigure, type SearchStep } from '../../report/search.js';
import { adviceNotice, checksTable } from '../../report/verdict.js';
import { whatIfBlocks, type Answers } from '../../report/what-if.js';
import { InputError } from '../../spec/problems.js';
import { modelFolder } from '../messages.js';
import { load } from './chosen.js';
import { derived } from './files.js';
import { turn } from './helpers.js';
import type { Chosen, Context } from './job.js';

export const questioned = (run: string): Questioned => derived(run, 'questioned', () => question(openRun(run)));

const htmlOf = (blocks: Blocks, wholeWidth?: number): string =>
  sectionsOf([{ title: '', blocks }], { values: true, wholeWidth })[0].draw().source;

export interface ReportView {
  title: string;
  subtitle?: string;
  warnings: string[];
  /** With its checks, as HTML. */
  verdict: string;
  /** `html` is absent until the section is drawn. */
  sections: { title: string; html?: string }[];
}

/** Tells of the report's outline, and then of each section. Those in `first` are drawn before the others. */
export async function report(
  { run, first }: { run: string; first: string[] },
  { signal, onProgress }: Context<ReportView | { place: number; html: string }>,
): Promise<void> {
  const { subject, page, warnings } = await openReport(openRun(run));
  const sections = sectionsOf(page.sections, { values: true });
  onProgress({
    title: page.title,
    subtitle: page.subtitle,
    warnings,
    verdict: htmlOf([adviceNotice(subject.adviceVerdict), checksTable(subject.adviceVerdict)]),
    sections: sections.map(({ title }) => ({ title })),
  });
  const isFirst = (place: number): number => Number(first.includes(sections[place].title));
  for (const place of [...sections.keys()].sort((a, b) => isFirst(b) - isFirst(a))) {
    await turn();
    signal.throwIfAborted();
    onProgress({ place, html: sections[place].draw().source });
  }
}

/** The figure of a search that has come to some values. */
export async function search({
  steps,
  values,
  ...chosen
}: Chosen & { steps: SearchStep[]; values?: Float64Array }): Promise<string> {
  const { spec } = await load(chosen);
  const { start, trajectory } = derived(modelFolder, JSON.stringify(chosen), () => {
    const model = buildModel(spec);
    const trajectory = compileTrajectory(model);
    return { trajectory, start: trajectory(Float64Array.from(model.parameters, ({ start }) => start)) };
  });
  const [figure] = searchFigure(spec, steps, { start, now: values ? trajectory(values) : start });
  return drawFigure(figure).source;
}

export function choices({ run }: { run: string }): { management: ManagementChoices; assumptions: AssumptionChoices } {
  const base = questioned(run);
  return { management: managementChoices(base.own()), assumptions: assumptionChoices(base.run) };
}

export interface Asking extends Pick<Answers, 'unit' | 'year' | 'isNarrow'> {
  run: string;
  /** If any is of the assumptions, the latest refit has been made with them. */
  changes: Changes;
  pinned: string[];
}

/** What is left beside the controls, of a screen 1,024 pixels wide. */
const narrowWidth = 670;

export function whatIf({ run, changes, pinned, ...shown }: Asking): { html: string; recipe?: Recipe } {
  const base = questioned(run);
  const isChanged = (part: object): boolean => Object.keys(part).some((key) => key !== 'from');
  const recipe = Object.values(changes).some(isChanged) ? recipeOf(base, changes) : undefined;
  const measure = ({ spec: { units } }: Questioned['run']): string => JSON.stringify(units);
  const blocks = whatIfBlocks({
    ...shown,
    spec: base.run.spec,
    base: answerOf(base, 'Base'),
    pinned: pinned.map((name) => {
      const other = questioned(name);
      if (measure(other.run) !== measure(base.run))
        throw new InputError(`${name} has other units than the base, so it cannot be set beside it.`);
      return answerOf(other, name);
    }),
    asked: recipe && answerTo(recipe, base, recipe.files.length > 1 ? questioned(refitFolder) : base),
  });
  return { html: htmlOf(blocks, shown.isNarrow ? narrowWidth : undefined), recipe };
}
