/** A page as plain data: sections of paragraphs, notices, tables and figures. */
import type { Figure } from '../figure/figure.js';
import type { Chapter } from './chapters.js';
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

export type Emphasis = 'bold' | 'italic' | 'struck' | 'code' | 'subscript' | 'superscript';

/** Text of one look, in which a new line is a break. */
export interface Span extends Partial<Record<Emphasis, boolean>> {
  text: string;
  link?: string;
  /** The name of a figure or table, whose label stands in place of the text. */
  cites?: string;
}

/** A paragraph with emphasis, links or cross-references. */
export interface Prose {
  kind: 'prose';
  spans: Span[];
  quoted?: boolean;
}

export interface List {
  kind: 'list';
  /** The first number, unless it has bullets. */
  start?: number;
  items: (Prose | List)[][];
}

export interface Heading {
  kind: 'heading';
  text: string;
  /** Levels below its section's title. Default 1. */
  depth?: number;
}

/** A string is a paragraph, in which backticks enclose a command. */
export type Block = string | Notice | Tiles | Table | Figure | Folded | Heading | Prose | List;

/** Nested as suits the writer. What is absent or empty is left out. */
export type Blocks = Block | false | undefined | readonly Blocks[];

export interface Section {
  title: string;
  blocks: Blocks;
  /** Where a Word document has it. Default: with the section before it. */
  chapter?: Chapter;
}

export interface Page {
  /** What kind of page it is: `Stock assessment report`. */
  kind: string;
  title: string;
  subtitle?: string;
  /** Such as the authors and the date. */
  credits?: string[];
  sections: Section[];
}

export function flatten(blocks: Blocks): Block[] {
  if (!blocks) return [];
  return typeof blocks === 'string' || 'kind' in blocks ? [blocks] : blocks.flatMap(flatten);
}

/** A paragraph that is a string, with its commands set apart. */
export function spansOf(text: string): Span[] {
  return text.split(/`(otolith [^`]*)`/).map((part, place) => ({ text: part, code: place % 2 === 1 }));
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
