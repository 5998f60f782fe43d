/** A page as plain data: sections of paragraphs, notices, tables and figures. */
import type { Figure } from '../figure/figure.js';
import type { Cell } from './words.js';

export type Tone = 'good' | 'caution' | 'bad' | 'neutral';

/** Something that a reader must not miss. */
export interface Notice {
  kind: 'notice';
  tone: Tone;
  heading?: string;
  lines: string[];
}

/** A few findings side by side, in large type. */
export interface Tiles {
  kind: 'tiles';
  tiles: { label: string; value: string; detail: string; tone: Tone }[];
}

export interface Table {
  kind: 'table';
  title: string;
  caption?: string;
  /** Every row has the first row's headings, in its order. A list of pairs lets a user's names be headings. */
  rows: (Record<string, Cell> | [string, Cell][])[];
}

/** Detail that is closed, and not printed, until a reader opens it. */
export interface Folded {
  kind: 'folded';
  title: string;
  blocks: Blocks;
}

/** A string is a paragraph, in which backticks enclose a command. */
export type Block = string | Notice | Tiles | Table | Figure | Folded | { kind: 'heading'; text: string };

/** Nested as suits the writer. What is absent or empty is left out. */
export type Blocks = Block | false | undefined | readonly Blocks[];

export interface Section {
  title: string;
  blocks: Blocks;
}

export interface Page {
  /** What kind of page it is: `Stock assessment report`. */
  kind: string;
  title: string;
  subtitle?: string;
  sections: Section[];
}

export function flatten(blocks: Blocks): Block[] {
  if (!blocks) return [];
  return typeof blocks === 'string' || 'kind' in blocks ? [blocks] : blocks.flatMap(flatten);
}

export function table(options: Omit<Table, 'kind'>): Blocks {
  return options.rows.length > 0 && { kind: 'table', ...options };
}

export function notice(tone: Tone, lines: readonly string[], heading?: string): Blocks {
  return (lines.length > 0 || heading !== undefined) && { kind: 'notice', tone, heading, lines: [...lines] };
}

export function folded(title: string, blocks: Blocks): Blocks {
  return flatten(blocks).length > 0 && { kind: 'folded', title, blocks };
}

export function subsection(text: string, blocks: Blocks): Blocks {
  return flatten(blocks).length > 0 && [{ kind: 'heading', text }, blocks];
}
