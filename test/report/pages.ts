import { parse } from 'csv-parse/sync';
import { parseHTML } from 'linkedom';
import { readFileSync } from 'node:fs';
import { fit } from '../../src/commands/models/fit.js';
import { report } from '../../src/commands/report.js';
import { scratchFolder } from '../folders.js';

/** A page as a reader meets it: its text, and the figures and tables by the start of their titles. */
export function readPage(html: string) {
  const { document } = parseHTML(html);
  const all = [...document.querySelectorAll('figure')].map((element) => ({
    title: element.querySelector('b').textContent.replace(/^\w+ S?\d+\. |\.$/g, ''),
    labels: [...element.querySelectorAll('text')].map((text) => text.textContent),
    csv: [...element.querySelector('template').childNodes].map((node) => node.textContent).join(''),
  }));
  const named = (title: string) => {
    const parts = all.filter((exhibit) => exhibit.title.replace(/ \(\d+ of \d+\)$/, '') === title);
    if (parts.length === 0) throw new Error(`No "${title}" among: ${all.map((exhibit) => exhibit.title).join('; ')}`);
    return parts;
  };
  return {
    html,
    document,
    all,
    sections: [...document.querySelectorAll('h2')].map((heading) => heading.textContent),
    opening: [...document.querySelectorAll('#section-1 > :not(figure)')].map((part) => part.textContent).join('\n'),
    labels: (title: string) => named(title).flatMap(({ labels }) => labels),
    /** The saved rows, or those with these cells. */
    rows: (title: string, cells = {}) =>
      named(title)
        .flatMap(({ csv }) => parse(csv, { columns: true, cast: true }) as Record<string, never>[])
        .filter((row) => Object.entries(cells).every(([key, value]) => row[key] === value)),
  };
}

export const pageAt = (path: string) => readPage(readFileSync(path, 'utf8'));

/** The report of a model at its starting values. */
export async function evaluatedPage(model) {
  const run = await fit(model, { out: scratchFolder(), evaluate: true });
  const written = await report(run);
  return { ...pageAt(written.path), run, written };
}
