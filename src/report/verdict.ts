/** Whether a fit can bear advice, as a page shows it. */
import { checkTitles, type AdviceVerdict } from '../diagnostics/verdict/checks.js';
import { verdictInWords } from '../diagnostics/verdict/words.js';
import { notice, table, type Blocks } from './page/blocks.js';

export function adviceNotice(verdict: AdviceVerdict): Blocks {
  const { heading, lines } = verdictInWords(verdict);
  return notice(verdict.sound ? 'good' : 'bad', lines, heading);
}

export function checksTable({ checks }: AdviceVerdict): Blocks {
  const outcomes = { passed: 'passed', failed: 'FAILED', 'not-run': 'not made' };
  return table({
    title: 'The checks behind the verdict',
    rows: checks.map(({ name, outcome, finding }) => ({
      Check: checkTitles[name],
      Outcome: outcomes[outcome],
      Finding: finding,
    })),
  });
}
