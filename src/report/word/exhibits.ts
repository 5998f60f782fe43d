/** Figures and tables with their captions, and the lists of them. */
import {
  Bookmark,
  ImageRun,
  InternalHyperlink,
  PageReference,
  Paragraph,
  SimpleField,
  Tab,
  TableOfContents,
  TextRun,
  type FileChild,
} from 'docx';
import { drawFigure } from '../figure/draw.js';
import type { Figure } from '../figure/figure.js';
import { figureWidth } from '../figure/theme.js';
import { wholeTitle, type Exhibit, type Numbered } from '../page/exhibits.js';
import { legible } from '../page/markup.js';
import { painter } from './painter.js';
import { bookmarkOf, crossReference, textRuns } from './runs.js';
import { textWidths } from './styles.js';
import { wordTable } from './table.js';

/** About 240 dots to the inch. A PNG shows alike in every version of Word and LibreOffice, and an SVG does not. */
const scale = 1.75;

/** In Word's pixels, at 96 to the inch. The height leaves room for a heading and a caption. */
const largest = { width: textWidths.portrait / 15, height: 700 };

async function pictureOf(figure: Figure, name: string): Promise<ImageRun> {
  const { source } = drawFigure(figure);
  const height = Number(/ height="([\d.]+)"/.exec(source)?.[1]);
  const shrink = Math.min(largest.width / figureWidth, largest.height / height);
  return new ImageRun({
    type: 'png',
    data: await painter()(source, scale),
    transformation: { width: figureWidth * shrink, height: height * shrink },
    altText: { name, description: legible(`${figure.title}. ${figure.caption}`.trim()) },
  });
}

export type Pictures = ReadonlyMap<Exhibit, ImageRun>;

export async function picturesOf(all: readonly Numbered[]): Promise<Pictures> {
  const pictures = new Map<Exhibit, ImageRun>();
  for (const { exhibit, label } of all)
    if (exhibit.kind === 'figure') pictures.set(exhibit, await pictureOf(exhibit, label));
  return pictures;
}

/** The title is a paragraph of its own, so that the lists of figures and tables do not take the explanation too. */
function captionOf(numbered: Numbered): Paragraph[] {
  const { exhibit, label, number, supplementary, continues } = numbered;
  const [series] = label.split(' ');
  const count = new SimpleField(`SEQ ${series}${supplementary ? '_S' : ''} \\* ARABIC`, String(number));
  const opening = continues
    ? crossReference(numbered)
    : new Bookmark({ id: bookmarkOf(numbered), children: [new TextRun(label.replace(/\d+$/, '')), count] });
  const isAbove = exhibit.kind === 'table';
  const title = new Paragraph({
    style: 'Caption',
    keepNext: isAbove || Boolean(exhibit.caption),
    spacing: isAbove ? { before: 360 } : undefined,
    children: [opening, ...textRuns(`. ${exhibit.title}.`)],
  });
  if (!exhibit.caption) return [title];
  return [
    title,
    new Paragraph({ style: 'CaptionNote', keepNext: isAbove, children: textRuns(exhibit.caption.replace(/ +/g, ' ')) }),
  ];
}

/** A table's caption stands above it, and a figure's below. */
export function exhibitChildren(numbered: Numbered, pictures: Pictures, room = textWidths.portrait): FileChild[] {
  const { exhibit } = numbered;
  if (exhibit.kind === 'table') return [...captionOf(numbered), wordTable(exhibit, room)];
  return [new Paragraph({ style: 'Figure', children: [pictures.get(exhibit)!] }), ...captionOf(numbered)];
}

/** The field that Word's own Insert Table of Figures makes, already filled in. Supplements are left out. */
export function listOfExhibits(all: readonly Numbered[], series: 'Figure' | 'Table'): TableOfContents {
  const own = all.filter(
    ({ label, supplementary, continues }) => label.startsWith(series) && !supplementary && !continues,
  );
  const contentChildren = own.map((numbered) => {
    const anchor = bookmarkOf(numbered);
    const title = textRuns(`${numbered.label}. ${wholeTitle(numbered.exhibit)}`);
    return new Paragraph({
      style: 'tableoffigures',
      tabStops: [{ type: 'right', position: textWidths.portrait, leader: 'dot' }],
      children: [
        new InternalHyperlink({
          anchor,
          children: [...title, new TextRun({ children: [new Tab()] }), new PageReference(anchor)],
        }),
      ],
    });
  });
  return new TableOfContents(`${series}s`, { captionLabelIncludingNumbers: series, hyperlink: true, contentChildren });
}
