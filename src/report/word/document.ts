/** A page as a Word document, in the order of a SEDAR assessment report. */
import {
  Document,
  Footer,
  Header,
  Packer,
  PageNumber,
  Paragraph,
  TableOfContents,
  TextRun,
  type FileChild,
  type ISectionOptions,
} from 'docx';
import { estimatePageNumbersWith } from 'docx/layout';
import { version } from '../../io/files/package.js';
import { runsOf } from '../../numerics/lists.js';
import { flatten, type Page, type Section } from '../page/blocks.js';
import { chapters, chapterTitles, withChapters, type Chapter } from '../page/chapters.js';
import { numberingOf, type Numbered } from '../page/exhibits.js';
import { legible } from '../page/markup.js';
import { bodyChildren, headingParagraph, type Writer } from './body.js';
import { exhibitChildren, listOfExhibits, picturesOf } from './exhibits.js';
import { textRuns } from './runs.js';
import { numbering, paper, styles, textWidths } from './styles.js';
import { isWide } from './table.js';

/** Every assessment report has these, and no program can write them. */
const analystsChapters: Chapter[] = ['introduction', 'discussion'];

/** A chapter's sections. The one that has its title comes first, since it gets no heading of its own. */
function sectionsOf(page: Page, chapter: Chapter): Section[] {
  const own = withChapters(page.sections).filter(
    (section) => section.chapter === chapter && flatten(section.blocks).length > 0,
  );
  const opens = ({ title }: Section): number => Number(title === chapterTitles[chapter]);
  return own.sort((a, b) => opens(b) - opens(a));
}

function chapterChildren(page: Page, chapter: Chapter, writer: Writer): FileChild[] {
  const children = sectionsOf(page, chapter).flatMap(({ title, blocks }) =>
    title === chapterTitles[chapter]
      ? bodyChildren(blocks, writer, { chapter, level: 1 })
      : [headingParagraph(title, 2), ...bodyChildren(blocks, writer, { chapter, level: 2 })],
  );
  if (children.length === 0 && !analystsChapters.includes(chapter)) return [];
  return [
    headingParagraph(chapterTitles[chapter], 1, {
      pageBreakBefore: ['summary', 'introduction'].includes(chapter) || undefined,
    }),
    ...(children.length > 0
      ? children
      : [new Paragraph({ style: 'Placeholder', text: '[To be written by the analyst.]' })]),
  ];
}

/** Pages that lie the same way. */
interface Part {
  children: FileChild[];
  wide?: boolean;
}

/** A chapter of figures or tables, which turns the page for those that are wide. */
function exhibitParts(title: string, exhibits: Numbered[], { pictures }: Writer): Part[] {
  const wide = exhibits.map(({ exhibit }) => exhibit.kind === 'table' && isWide(exhibit));
  return runsOf(wide).map(({ start, length }) => {
    const room = textWidths[wide[start] ? 'landscape' : 'portrait'];
    const children = exhibits.slice(start, start + length).flatMap((one) => exhibitChildren(one, pictures, room));
    return { wide: wide[start], children: start === 0 ? [headingParagraph(title, 1), ...children] : children };
  });
}

function titlePage({ kind, title, subtitle, credits = [] }: Page): FileChild[] {
  const line = (text: string, before?: number): Paragraph =>
    new Paragraph({ style: 'Subtitle', spacing: before ? { before } : undefined, children: textRuns(text) });
  return [
    line(kind, 3000),
    new Paragraph({ heading: 'Title', children: textRuns(title) }),
    ...(subtitle ? [line(subtitle)] : []),
    ...credits.map((text, place) => line(text, place === 0 ? 1400 : undefined)),
  ];
}

function contents({ numbering: { all } }: Writer): FileChild[] {
  const heading = (text: string): Paragraph => new Paragraph({ style: 'TOCHeading', text });
  return [
    heading('Contents'),
    new TableOfContents('Contents', { headingStyleRange: '1-2', hyperlink: true }),
    heading('List of tables'),
    listOfExhibits(all, 'Table'),
    heading('List of figures'),
    listOfExhibits(all, 'Figure'),
  ];
}

function wordSection({ children, wide }: Part, runningTitle?: string): ISectionOptions {
  const { width, height, margin } = paper;
  const page = {
    size: { width, height, orientation: wide ? ('landscape' as const) : ('portrait' as const) },
    margin: { top: margin, bottom: margin, left: margin, right: margin },
  };
  if (runningTitle === undefined) return { properties: { page }, children };
  const number = new Paragraph({ style: 'footer', children: [new TextRun({ children: [PageNumber.CURRENT] })] });
  return {
    properties: { page },
    headers: {
      default: new Header({ children: [new Paragraph({ style: 'header', children: textRuns(runningTitle) })] }),
    },
    footers: { default: new Footer({ children: [number] }) },
    children,
  };
}

export async function pageDocx(page: Page): Promise<Uint8Array> {
  const numbered = numberingOf(
    page.sections,
    chapters.flatMap((chapter) => sectionsOf(page, chapter)),
  );
  const writer: Writer = {
    numbering: numbered,
    pictures: await picturesOf(numbered.all),
    listStarts: [undefined],
    placed: new Set(),
  };
  const text = chapters.flatMap((chapter) => chapterChildren(page, chapter, writer));
  const atEnd = (kind: string, supplementary: boolean): Numbered[] =>
    numbered.all.filter(
      (one) => one.exhibit.kind === kind && one.supplementary === supplementary && !writer.placed.has(one),
    );
  const parts: Part[] = [
    { children: [...contents(writer), ...text] },
    ...exhibitParts('Tables', atEnd('table', false), writer),
    ...exhibitParts('Figures', atEnd('figure', false), writer),
    ...exhibitParts('Supplementary tables', atEnd('table', true), writer),
    ...exhibitParts('Supplementary figures', atEnd('figure', true), writer),
  ];
  const document = new Document({
    title: legible(page.title),
    subject: page.kind,
    creator: `otolith ${version}`,
    lastModifiedBy: `otolith ${version}`,
    styles,
    numbering: numbering(writer.listStarts),
    // With these the lists of contents are complete, and Word does not ask to update them.
    pageNumbers: estimatePageNumbersWith({ guess: true }),
    sections: [wordSection({ children: titlePage(page) }), ...parts.map((part) => wordSection(part, page.title))],
  });
  return Packer.pack(document, 'uint8array');
}
