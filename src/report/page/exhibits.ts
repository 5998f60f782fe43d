/** The figures and tables of a page: their numbers, and the names by which text cites them. */
import type { Figure } from '../figure/figure.js';
import { flatten, type Blocks, type Section, type Table } from './blocks.js';
import { capitalised, slugOf } from './words.js';

export type Exhibit = Figure | Table;

export interface Numbered {
  exhibit: Exhibit;
  /** `Figure S3` */
  label: string;
  number: number;
  /** Folded exhibits are numbered apart, so that print shows no gaps. */
  supplementary: boolean;
  /** A later part of a figure, which has the number of the first. */
  continues: boolean;
}

export interface Numbering {
  all: Numbered[];
  of(exhibit: Exhibit): Numbered;
  cited(name: string): Numbered;
}

function exhibitsIn(
  blocks: Blocks,
  supplementary = false,
): Pick<Numbered, 'exhibit' | 'supplementary' | 'continues'>[] {
  return flatten(blocks).flatMap((block) => {
    if (typeof block === 'string') return [];
    if (block.kind === 'folded') return exhibitsIn(block.blocks, true);
    if (block.kind !== 'figure' && block.kind !== 'table') return [];
    return { exhibit: block, supplementary, continues: block.kind === 'figure' && block.part > 1 };
  });
}

/** Without the `(1 of 2)` of a figure in parts. */
export function wholeTitle({ title }: Exhibit): string {
  return title.replace(/ \(\d+ of \d+\)$/, '');
}

/** `figure.kobe-plot`. A name leaves out the year of its title, so that it outlasts an update. */
export function exhibitsByName(sections: readonly Section[]): Map<string, Exhibit> {
  const named = new Map<string, Exhibit>();
  for (const { exhibit, continues } of exhibitsIn(sections.map(({ blocks }) => blocks))) {
    const stem = `${exhibit.kind}.${slugOf(wholeTitle(exhibit).replace(/ in \d{4}$/, ''))}`;
    let name = stem;
    for (let count = 2; named.has(name); count++) name = `${stem}-${count}`;
    if (!continues) named.set(name, exhibit);
  }
  return named;
}

/** Numbers a page's exhibits in the `order` in which its sections are written out. Their names are the same in any. */
export function numberingOf(sections: readonly Section[], order = sections): Numbering {
  const counts = new Map<string, number>();
  const all = exhibitsIn(order.map(({ blocks }) => blocks)).map((placed) => {
    const series = `${capitalised(placed.exhibit.kind)} ${placed.supplementary ? 'S' : ''}`;
    const number = (counts.get(series) ?? 0) + Number(!placed.continues);
    counts.set(series, number);
    return { ...placed, number, label: series + number };
  });
  const [numbered, named] = [new Map(all.map((one) => [one.exhibit, one])), exhibitsByName(sections)];
  return { all, of: (exhibit) => numbered.get(exhibit)!, cited: (name) => numbered.get(named.get(name)!)! };
}
