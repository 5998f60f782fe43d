/** Text as Word's runs. */
import { ExternalHyperlink, SimpleField, TextRun, type IRunOptions, type ParagraphChild } from 'docx';
import type { Span } from '../page/blocks.js';
import type { Numbered, Numbering } from '../page/exhibits.js';
import { legible } from '../page/markup.js';

const raised = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻';

/** A power of ten is set as a superscript, since not every font has all of its digits, and stays on its number's line. */
export function textRuns(text: string, look: IRunOptions = {}): TextRun[] {
  const lines = legible(text)
    .replace(/(\d) × 10(?=[⁰¹²³⁴-⁹⁻])/g, '$1\u00a0×\u00a010')
    .split('\n');
  return lines.flatMap((line, place) => [
    ...(place > 0 ? [new TextRun({ break: 1 })] : []),
    ...line.split(/([⁰¹²³⁴-⁹⁻]+)/).flatMap((part, odd) => {
      if (part === '') return [];
      if (odd % 2 === 0) return new TextRun({ ...look, text: part });
      const digits = [...part].map((digit) => '0123456789−'[raised.indexOf(digit)]);
      return new TextRun({ ...look, text: digits.join(''), superScript: true });
    }),
  ]);
}

/** Word hides the bookmarks that start with an underscore, as it does those of its own cross-references. */
export function bookmarkOf({ label }: Numbered): string {
  return `_Ref_${label.replace(' ', '_')}`;
}

/** A field, which follows its caption when captions are added or moved. */
export function crossReference(numbered: Numbered): SimpleField {
  return new SimpleField(`REF ${bookmarkOf(numbered)} \\h`, numbered.label);
}

export function spanRuns(spans: readonly Span[], numbering: Numbering): ParagraphChild[] {
  return spans.flatMap(({ text, cites, link, code, ...look }): ParagraphChild | ParagraphChild[] => {
    if (cites !== undefined) return crossReference(numbering.cited(cites));
    const children = textRuns(text, {
      style: link ? 'Hyperlink' : code ? 'Code' : undefined,
      bold: look.bold,
      italics: look.italic,
      strike: look.struck,
      subScript: look.subscript,
      superScript: look.superscript,
    });
    return link ? new ExternalHyperlink({ link: legible(link), children }) : children;
  });
}
