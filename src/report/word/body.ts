/** The running text of a Word document. Its figures and tables stand at the end, so it refers to them. */
import { Paragraph, Table, TableBorders, TableCell, TableRow, type FileChild, type IParagraphOptions } from 'docx';
import { flatten, spansOf, type Block, type Blocks, type List, type Notice, type Tiles } from '../page/blocks.js';
import type { Chapter } from '../page/chapters.js';
import { numberingOf, wholeTitle, type Numbered, type Numbering } from '../page/exhibits.js';
import { exhibitChildren, type Pictures } from './exhibits.js';
import { crossReference, textRuns, spanRuns } from './runs.js';
import { listIndent, textWidths, tones } from './styles.js';

export interface Writer {
  numbering: Numbering;
  pictures: Pictures;
  /** Of each list so far. The first is that of the references to figures and tables. */
  listStarts: (number | undefined)[];
  /** The figures and tables that stand in the text. */
  placed: Set<Numbered>;
}

/** Where blocks stand. `level` is that of the heading above them. */
export interface Place {
  chapter: Chapter;
  level: number;
}

/** The summary is read without the rest, so it keeps its figures and tables. No later chapter can, or their numbers would be out of order. */
const selfContained: Chapter = 'summary';

export function headingParagraph(text: string, level: number, options: IParagraphOptions = {}): Paragraph {
  return new Paragraph({
    heading: `Heading${Math.min(5, level)}` as IParagraphOptions['heading'],
    numbering: level <= 3 ? { reference: 'headings', level: level - 1 } : undefined,
    children: textRuns(text),
    ...options,
  });
}

function noticeParagraphs({ tone, heading, lines }: Notice, { numbering }: Writer): Paragraph[] {
  const { colour, tint } = tones[tone];
  const all = [
    ...(heading === undefined ? [] : [textRuns(heading, { bold: true, color: colour })]),
    ...lines.map((line) => spanRuns(spansOf(line), numbering)),
  ];
  return all.map(
    (children, place) =>
      new Paragraph({
        children,
        keepNext: place === 0 && all.length > 1,
        indent: { left: 170 },
        spacing: { after: place < all.length - 1 ? 40 : 180 },
        border: { left: { style: 'single', size: 24, space: 6, color: colour } },
        shading: { type: 'clear', fill: tint },
      }),
  );
}

/** Text would otherwise touch the table above it. */
const gap = (): Paragraph => new Paragraph({ style: 'TableText' });

function tilesTable({ tiles }: Tiles): Table {
  const cells = tiles.map(({ label, value, detail, tone }) => {
    const lines = [
      textRuns(label),
      textRuns(value, { bold: true, size: 24, color: tones[tone].colour }),
      textRuns(detail),
    ];
    const children = lines.map((line) => new Paragraph({ style: 'TableText', children: line }));
    return new TableCell({ children, shading: { type: 'clear', fill: tones[tone].tint } });
  });
  return new Table({
    rows: [new TableRow({ cantSplit: true, children: cells })],
    layout: 'fixed',
    width: { size: textWidths.portrait, type: 'dxa' },
    columnWidths: tiles.map(() => Math.floor(textWidths.portrait / tiles.length)),
    margins: { left: 140, right: 140, top: 80, bottom: 80 },
    borders: { ...TableBorders.NONE, insideVertical: { style: 'single', size: 36, color: 'FFFFFF' } },
  });
}

function listParagraphs({ start, items }: List, writer: Writer, level = 0): Paragraph[] {
  const reference = `list-${writer.listStarts.push(start) - 1}`;
  return items.flatMap((item) =>
    item.flatMap((block, place) => {
      if (block.kind === 'list') return listParagraphs(block, writer, Math.min(8, level + 1));
      const look =
        place === 0
          ? { numbering: { reference, level } }
          : { style: 'ListParagraph', indent: { left: listIndent * (level + 1) } };
      return new Paragraph({ ...look, children: spanRuns(block.spans, writer.numbering) });
    }),
  );
}

function referenceParagraph(numbered: Numbered): Paragraph {
  const children = [...textRuns(`${wholeTitle(numbered.exhibit)} (`), crossReference(numbered), ...textRuns(')')];
  return new Paragraph({ numbering: { reference: 'list-0', level: 0 }, children });
}

function blockChildren(block: Block, writer: Writer, { chapter, level }: Place): FileChild | FileChild[] {
  const { numbering } = writer;
  if (typeof block === 'string') return new Paragraph({ children: spanRuns(spansOf(block), numbering) });
  switch (block.kind) {
    case 'heading':
      return headingParagraph(block.text, level + (block.depth ?? 1));
    case 'prose': {
      const style = block.quoted ? 'Quote' : chapter === 'references' ? 'Bibliography' : undefined;
      return new Paragraph({ style, children: spanRuns(block.spans, numbering) });
    }
    case 'list':
      return listParagraphs(block, writer);
    case 'notice':
      return noticeParagraphs(block, writer);
    case 'tiles':
      return [tilesTable(block), gap()];
    case 'folded': {
      const inside = numberingOf([block]).all.filter(({ continues }) => !continues);
      const text = flatten(block.blocks).filter(
        (part) => typeof part === 'string' || !['figure', 'table', 'folded', 'heading'].includes(part.kind),
      );
      return [
        ...bodyChildren(text, writer, { chapter, level }),
        ...inside.map(({ exhibit }) => referenceParagraph(numbering.of(exhibit))),
      ];
    }
    case 'figure':
    case 'table': {
      const numbered = numbering.of(block);
      if (chapter !== selfContained) return numbered.continues ? [] : referenceParagraph(numbered);
      writer.placed.add(numbered);
      return [...exhibitChildren(numbered, writer.pictures), ...(block.kind === 'table' ? [gap()] : [])];
    }
  }
}

export function bodyChildren(blocks: Blocks, writer: Writer, place: Place): FileChild[] {
  const all = flatten(blocks);
  const spans = all.flatMap((block) => (typeof block !== 'string' && block.kind === 'prose' ? block.spans : []));
  // What the text of a section has cited needs no second reference there.
  const cited = new Set<Block>(spans.flatMap(({ cites }) => (cites ? writer.numbering.cited(cites).exhibit : [])));
  const kept = place.chapter === selfContained ? all : all.filter((block) => !cited.has(block));
  return kept.flatMap((block) => blockChildren(block, writer, place));
}
