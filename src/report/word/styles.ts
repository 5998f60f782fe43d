/** The look of a Word document, all of it in named styles, so that an editor can change it in one place. */
import type { INumberingOptions, IParagraphStyleOptions, IStylesOptions } from 'docx';
import type { Tone } from '../page/blocks.js';

/** US Letter, in twentieths of a point. */
export const paper = { width: 12240, height: 15840, margin: 1440 };
export const textWidths = { portrait: paper.width - 2 * paper.margin, landscape: paper.height - 2 * paper.margin };

/** Of a table's type, in points. */
export const tableSize = 8.5;

const [serif, sans] = ['Times New Roman', 'Arial'];
const [accent, muted] = ['0B4F79', '444444'];
export const tones: Record<Tone, { colour: string; tint: string }> = {
  good: { colour: '0B5F94', tint: 'EBF4FA' },
  caution: { colour: '8A5D00', tint: 'FDF6E3' },
  bad: { colour: 'B03F00', tint: 'FDEEE4' },
  neutral: { colour: '4B5660', tint: 'F3F5F7' },
};

type Look = Pick<IParagraphStyleOptions, 'run' | 'paragraph'>;

function heading(level: number, points: number, before: number): Look {
  return {
    run: { font: sans, size: 2 * points, bold: true, italics: level > 3, color: accent },
    paragraph: {
      spacing: { before, after: 120, line: 240, lineRule: 'auto' },
      keepNext: true,
      keepLines: true,
      outlineLevel: level - 1,
    },
  };
}

function style(name: string, look: Look, basedOn = 'Normal'): IParagraphStyleOptions {
  return { id: name.replace(/^toc/, 'TOC').replaceAll(' ', ''), name, basedOn, quickFormat: true, ...look };
}

const tight = (before: number, after: number): Look['paragraph'] => ({
  spacing: { before, after, line: 240, lineRule: 'auto' },
});

export const styles: IStylesOptions = {
  default: {
    document: {
      run: { font: serif, size: 22, language: { value: 'en-US' } },
      paragraph: { spacing: { after: 140, line: 264, lineRule: 'auto' } },
    },
    title: {
      run: { font: sans, size: 48, bold: true, color: accent },
      paragraph: { ...tight(240, 360), alignment: 'center' },
    },
    heading1: heading(1, 15, 400),
    heading2: heading(2, 12, 280),
    heading3: heading(3, 11, 200),
    heading4: heading(4, 10, 160),
    heading5: heading(5, 10, 160),
    caption: { run: { size: 21, bold: true }, paragraph: { ...tight(120, 60), keepLines: true } },
    listParagraph: { paragraph: { spacing: { after: 60 } } },
  },
  paragraphStyles: [
    { id: 'Normal', name: 'Normal', quickFormat: true },
    style('Subtitle', {
      run: { font: sans, size: 26, color: muted },
      paragraph: { ...tight(120, 120), alignment: 'center' },
    }),
    style('TOC Heading', { run: heading(1, 15, 0).run, paragraph: { ...tight(360, 120), keepNext: true } }),
    style('toc 1', { run: { bold: true }, paragraph: tight(80, 20) }),
    style('toc 2', { paragraph: { ...tight(0, 20), indent: { left: 240 } } }),
    style('table of figures', { run: { size: 20 }, paragraph: tight(0, 30) }),
    style('header', { run: { font: sans, size: 17, color: muted }, paragraph: tight(0, 0) }),
    style('footer', {
      run: { font: sans, size: 17, color: muted },
      paragraph: { ...tight(0, 0), alignment: 'center' },
    }),
    style('Quote', { run: { italics: true }, paragraph: { indent: { left: 567, right: 567 } } }),
    style('Bibliography', { paragraph: { indent: { left: 567, hanging: 567 } } }),
    style('Placeholder', { run: { italics: true, color: '767676' } }),
    style('Figure', { paragraph: { ...tight(240, 0), keepNext: true, alignment: 'center' } }),
    style('Caption Note', { run: { size: 20 }, paragraph: { ...tight(0, 120), keepLines: true } }),
    style('Table Text', { run: { font: sans, size: 2 * tableSize }, paragraph: tight(25, 25) }),
    style('Table Number', { paragraph: { alignment: 'right' } }, 'TableText'),
    style('Table Heading', { run: { bold: true }, paragraph: { keepNext: true } }, 'TableText'),
  ],
  characterStyles: [{ id: 'Code', name: 'Code', run: { font: 'Courier New', size: 19 } }],
};

export const listIndent = 425;
const levels = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Each list has a numbering of its own, which starts where its text does. */
export function numbering(listStarts: readonly (number | undefined)[]): INumberingOptions {
  const headings = ['%1', '%1.%2', '%1.%2.%3'].map((text, level) => ({
    level,
    text,
    format: 'decimal' as const,
    style: { style: `Heading${level + 1}`, paragraph: { indent: { left: 680, hanging: 680 } } },
  }));
  const lists = listStarts.map((start, place) => ({
    reference: `list-${place}`,
    levels: levels.map((level) => ({
      level,
      start,
      ...(start === undefined
        ? { format: 'bullet' as const, text: level % 2 ? '–' : '•' }
        : { format: 'decimal' as const, text: `%${level + 1}.` }),
      style: { paragraph: { indent: { left: listIndent * (level + 1), hanging: 320 } } },
    })),
  }));
  return { config: [{ reference: 'headings', levels: headings }, ...lists] };
}
