import { strToU8, zipSync } from 'fflate';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { fit, report, reportNames } from '../../src/index.js';
import { table } from '../../src/report/page/blocks.js';
import { pageHtml } from '../../src/report/page/page.js';
import { withText } from '../../src/report/text/merge.js';
import { pageDocx } from '../../src/report/word/document.js';
import { usePainter } from '../../src/report/word/painter.js';
import { scratchFolder } from '../folders.js';
import { refusals, sampleFolder } from '../io/samples.js';
import { blankPainter, readDocument } from './documents.js';
import { pageAt, readPage } from './pages.js';

const rows = [{ Fleet: 'A & <B>\u0001', Catch: 1234 }];
const page = {
  kind: 'Report',
  title: 'Pargo',
  sections: [
    { title: 'Verdict', chapter: 'summary', blocks: 'Sound.' },
    { title: 'Checks', chapter: 'diagnostics', blocks: table({ title: 'Runs', rows }) },
    { title: 'A later addition', blocks: 'New.' },
    { title: 'Removals', chapter: 'data', blocks: table({ title: 'Fleets in 2003', rows }) },
  ],
};
const merged = (source: string) =>
  withText(
    page,
    new Map([
      ['msst', '1,200'],
      ['a_b_c', '*7*'],
    ]),
    { file: 'text.md', source },
  );

describe("an analyst's text", () => {
  it('opens its section in both formats, and cites a table by the number that it has in each', async () => {
    const own = merged(
      '# 2. DATA\n\n## Removals\n\nOver {{ MSST }} and {{a_b_c}}\nin {{table.fleets}}.\n\n# Introduction\n\n## Aims\n\nAll.',
    );
    const html = readPage(pageHtml(own));
    expect(html.sections).toEqual(['Verdict', 'Introduction', 'Checks', 'A later addition', 'Removals']);
    expect(html.html).toContain('<p>Over 1,200 and *7* in <a href="#table-2">Table 2</a>.</p>');
    expect(html.document.querySelector('#table-2').textContent).toContain('Fleets in 2003');

    const word = readDocument(await pageDocx(own));
    expect(word.paragraphs('Heading1')).toEqual([
      'Executive summary',
      'Introduction',
      'Data',
      'Diagnostics',
      'Discussion',
      'Tables',
    ]);
    expect(word.paragraphs('Heading2')).toEqual(['Verdict', 'Aims', 'Removals', 'Checks', 'A later addition']);
    expect(word.paragraphs('Normal')).toContain('Over 1,200 and *7* in Table 1.');
    expect(word.paragraphs('Caption')).toEqual(['Table 1. Fleets in 2003.', 'Table 2. Runs.']);
    expect(word.paragraphs('TableText')).toContain('A & <B>\ufffd');
    expect(word.xml.match(/<w:tblHeader/g)).toHaveLength(2);
    expect(word.xml).toMatch(/REF _Ref_Table_1 [^]*w:name="_Ref_Table_1"[^]*SEQ Table/);
  });

  it.each([
    ['<script>x()</script>', '&lt;script&gt;x()&lt;/script&gt;'],
    ['a <img src=x> b', 'a &lt;img src=x&gt; b'],
    ['[a](javascript:x) [b](https://example.org)', 'a <a href="https://example.org">b</a>'],
    ['F~MSY~, 10^6^ and ~~no~~', 'F<sub>MSY</sub>, 10<sup>6</sup> and <del>no</del>'],
    ['~5 to ~9, ~5-~9 &plusmn; 1 < 2', '~5 to ~9, ~5-~9 ± 1 &lt; 2'],
    ['`{{ssb}}` and ***both***', '<code>{{ssb}}</code> and <strong><em>both</em></strong>'],
  ])('shows %s', (source, shown) => expect(pageHtml(merged(`# Data\n\n${source}`))).toContain(`<p>${shown}</p>`));

  it('is refused with each fault at its line', () => {
    const source =
      '---\ntitel: A\n---\nLoose.\n\n# Discusion\n\n- {{msst}}\n- {{mst}}\n\n![map](a.png)\n{{table.fleet}} {{msst';
    expect(refusals(() => merged(source))).toEqual([
      expect.stringMatching(/text.md:2: .*Did you mean "title"/),
      expect.stringMatching(/text.md:4: this text is under no section/),
      expect.stringMatching(/text.md:6: .*Did you mean "Discussion"/),
      expect.stringMatching(/text.md:9: .*Did you mean "msst"/),
      expect.stringMatching(/text.md:11: a picture/),
      expect.stringMatching(/text.md:12: a name goes between/),
      expect.stringMatching(/text.md:12: .*Did you mean "table.fleets"/),
    ]);
  });
});

it('a wide table has a page on its side, and the next is upright again', async () => {
  const wide = [Object.fromEntries(Array.from({ length: 16 }, (_, age) => [`Age ${age}`, 123456]))];
  const blocks = [table({ title: 'Wide', rows: wide }), table({ title: 'Narrow', rows })];
  const bytes = await pageDocx({ ...page, sections: [{ title: 'Numbers', blocks }] });
  const turns = [...readDocument(bytes).xml.matchAll(/w:orient="(\w+)"/g)].map(([, way]) => way);
  expect(turns.slice(-3)).toEqual(['portrait', 'landscape', 'portrait']);
});

describe("a run's Word document", () => {
  let run;
  beforeAll(async () => {
    usePainter(blankPainter);
    run = await fit(sampleFolder(), { out: scratchFolder(), evaluate: true });
  });

  it('has every figure and table of the web page, and keeps a copy that was edited', async () => {
    const { path } = await report(run, { format: 'docx' });
    const word = readDocument(readFileSync(path));
    const titles = word.paragraphs('Caption').map((caption) => caption.replace(/^\w+ S?\d+\. |\.$/g, ''));
    expect(titles.sort()).toEqual(
      pageAt((await report(run)).path)
        .all.map(({ title }) => title)
        .sort(),
    );

    expect((await report(run, { format: 'docx' })).warnings.join()).not.toContain('report-edited');
    const edited = zipSync({
      ...word.parts,
      'docProps/core.xml': strToU8('<cp:lastModifiedBy>An analyst</cp:lastModifiedBy>'),
    });
    writeFileSync(path, edited);
    expect((await report(run, { format: 'docx' })).warnings.join()).toContain('report-edited-1.docx');
    expect(readFileSync(join(run.path, 'report-edited-1.docx')).equals(edited)).toBe(true);
  });

  it('lists the names that a text may cite', async () => {
    const { sections, values, exhibits } = await reportNames(run);
    expect(sections).toEqual(expect.arrayContaining(['Introduction', 'Selectivity and retention']));
    expect(values).toMatchObject({
      'last-year': '2003',
      'unit.weight': 'tonnes',
      'parameter.recruitment.pargo.logR0': '9',
    });
    expect(exhibits['figure.life-history']).toBe('Life history in 2003');
  });
});
