import { strFromU8, unzipSync } from 'fflate';

/** A PNG of one pixel, in place of a figure. */
export const blankPainter = async () =>
  Buffer.from('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg==', 'base64');

const entities = { lt: '<', gt: '>', quot: '"', apos: "'", amp: '&' };

/** A Word file's parts, and the text of its paragraphs by style. */
export function readDocument(bytes: Uint8Array) {
  const parts = unzipSync(new Uint8Array(bytes));
  const xml = strFromU8(parts['word/document.xml']);
  const all = xml.match(/<w:p>.*?<\/w:p>/gs).map((paragraph) => ({
    style: /<w:pStyle w:val="(\w+)"/.exec(paragraph)?.[1] ?? 'Normal',
    text: [...paragraph.matchAll(/<w:t(?: [^>]*)?>([^<]*)</g)]
      .map(([, text]) => text.replace(/&(\w+);/g, (_, name) => entities[name]))
      .join(''),
  }));
  return { parts, xml, paragraphs: (style: string) => all.flatMap((one) => (one.style === style ? one.text : [])) };
}
