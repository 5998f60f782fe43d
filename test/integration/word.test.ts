import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { scratchFolder } from '../folders.js';
import { readDocument } from '../report/documents.js';
import { describeShared, sharedPath } from '../shared.js';
import { runOtolith } from './built.js';

const isInstalled = ['soffice', 'pdftotext'].every((program) => !spawnSync(program, ['--help']).error);
const output = (program: string, ...args: string[]) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

describeShared('the Word document of SEDAR 52', () => {
  it.skipIf(!isInstalled && !process.env.CI)(
    'opens in LibreOffice, with its chapters, figures and cited values',
    async () => {
      const [model, run, out] = [sharedPath('data/sedar52-red-snapper'), scratchFolder(), scratchFolder()];
      for (const args of [
        ['fit', model, '--from', join(model, 'ss3-output/ss3.par'), '--evaluate', '--out', run],
        ['report', run, '--format', 'docx', '--text', packagePath('test/report/assessment.md')],
      ]) {
        const { status, stderr } = await runOtolith(args);
        expect(status, stderr).toBe(0);
      }
      const [docx, pdf] = [join(run, 'report.docx'), join(out, 'report.pdf')];
      const profile = `-env:UserInstallation=${pathToFileURL(join(out, 'profile'))}`;
      output('soffice', profile, '--headless', '--convert-to', 'pdf', '--outdir', out, docx);
      const text = output('pdftotext', '-layout', pdf, '-');
      const prose = text.replace(/\s+/g, ' ');

      const chapters = [
        'Executive summary',
        'Introduction',
        'Data',
        'Model and configuration',
        'Results',
        'Diagnostics',
      ];
      chapters.push(
        'Benchmarks and status',
        'Projections',
        'Discussion',
        'References',
        'About this run',
        'Tables',
        'Figures',
      );
      chapters.forEach((title, place) => {
        expect(text, 'in the contents').toMatch(new RegExp(`^ *${place + 1} +${title} ?\\.+ ?\\d+$`, 'm'));
        expect(text, 'as a heading').toMatch(new RegExp(`^ *${place + 1} +${title}$`, 'm'));
      });
      // LibreOffice counts the captions afresh, and leaves the lists as they were written.
      const listed = [...text.matchAll(/^((?:Table|Figure) \d+\. [^.\n]+?) ?\.{3,} ?\d+$/gm)].map(([, entry]) => entry);
      expect(listed.length).toBeGreaterThan(40);
      for (const entry of listed) expect(text.split(entry).length - 1, entry).toBeGreaterThan(1);
      expect(prose).not.toMatch(/Error: Reference|NaN|undefined|\[object|\{\{/);

      const summary = readFileSync(join(model, 'ss3-output/ss_summary.sso'), 'latin1');
      const [ssb, unfished] = ['SSB_2016', 'SSB_Virgin'].map(
        (label) => +new RegExp(`^${label} +(\\S+)`, 'm').exec(summary)[1],
      );
      expect(prose).toContain(`fecundity units, or ${((100 * ssb) / unfished).toFixed(1)}% of its unfished level, and`);
      const [, cited] = /Selectivity is in (Figure \d+)\./.exec(prose);
      expect(prose).toContain(`${cited}. Selectivity at age (1 of`);
      expect(prose.match(/Parameter Label Estimate SE Start/g).length).toBeGreaterThan(10);

      const figures = readDocument(readFileSync(docx)).paragraphs('Figure').length;
      const pictures = output('pdfimages', '-list', pdf).match(/^ +\d+ +\d+ image +1540 /gm);
      expect(figures).toBeGreaterThan(40);
      expect(pictures).toHaveLength(figures);
    },
  );
});
