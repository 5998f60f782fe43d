import { readFileSync } from 'node:fs';
import { BamOutput } from '../../../src/io/formats/bam/parse/output.js';
import { sharedPath } from '../../shared-path.js';

export const stocks = [
  'red-snapper-s73',
  'gag-s71',
  'black-sea-bass-s76',
  'vermilion-snapper-s55',
  'red-porgy-s60',
  'spanish-mackerel-s78',
];

const textOf = (stock: string, name: string) => readFileSync(sharedPath('data', 'bam', stock, name), 'latin1');

/** A stock's files by name. Its template has only the declarations, from their list. */
export function filesOf(stock: string): Record<string, string> {
  const declarations = textOf(stock, 'layout.csv')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','))
    .map(([name, rows, columns]) => `  init_matrix ${name}(1,${rows},1,${columns});`);
  return {
    'stock.rdat': textOf(stock, `${stock}.rdat`),
    'stock.dat': textOf(stock, `${stock}.dat`),
    'stock.tpl': ['DATA_SECTION', ...declarations, 'PARAMETER_SECTION'].join('\r\n'),
  };
}

export const outputOf = (files: Record<string, string>) =>
  new BamOutput({ file: 'stock.rdat', text: files['stock.rdat'] });
