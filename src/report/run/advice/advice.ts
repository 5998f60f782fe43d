/** The committee's tables, from the advice that the run keeps. */
import { committeeTables, type CommitteeTable } from '../../../advice/committee/tables.js';
import { meanings } from '../../../advice/reference-points/describe.js';
import { notice, table, type Blocks, type Section } from '../../page/blocks.js';
import { capitalised, rounded, type Cell } from '../../page/words.js';
import { statusCell } from '../../../diagnostics/verdict/words.js';
import type { Subject } from '../subject.js';

function tableOf({ rows, ...words }: CommitteeTable): Blocks {
  const cellOf = (value?: number | string): Cell =>
    typeof value === 'number' ? { text: rounded(value, 4), value } : value;
  return table({
    ...words,
    rows: rows.map((row) => row.map(([heading, value]): [string, Cell] => [capitalised(heading), cellOf(value)])),
  });
}

export function adviceSection({ advice, adviceVerdict }: Subject): Section {
  return {
    title: 'Advice',
    blocks: advice && [
      notice('caution', advice.warnings),
      committeeTables(advice, (fact) => statusCell(fact, adviceVerdict)).map(tableOf),
      `${meanings.ofl} ${meanings.abc}`,
      notice('neutral', advice.assumptions, `This advice stands on ${advice.settingsName}`),
    ],
  };
}
