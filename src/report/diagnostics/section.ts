import type { BatchResult, FrancisWeight } from '../../diagnostics/results.js';
import { thoroughFinding } from '../../diagnostics/rival-optima.js';
import { kindLabel } from '../labels.js';
import { notice, subsection, table, type Blocks, type Section } from '../page/blocks.js';
import { counted } from '../page/words.js';
import type { Subject } from '../run/subject.js';
import { jitterBlocks } from './jitter.js';
import { profileBlocks } from './profile.js';
import { retroBlocks } from './retro.js';
import { bootstrapBlocks, posteriorBlocks } from './uncertainty.js';

const mostFailures = 10;

function batchNotices({ warnings, failures }: BatchResult): Blocks {
  const lines = failures.slice(0, mostFailures).map(({ replicate, message }) => `${replicate}: ${message}`);
  return [
    notice('caution', warnings),
    failures.length > 0 && notice('bad', lines, `${counted(failures.length, 'replicate')} failed`),
  ];
}

function francisTable(weights: FrancisWeight[]): Blocks {
  const hasNotes = weights.some(({ note }) => note !== undefined);
  return table({
    title: 'Francis weights',
    caption:
      'The multiplier on sample size at which the residuals of the mean age or size would have the variance that the model expects.',
    rows: weights.map(({ kind, method, fleet, samples, current, suggested, note = '' }) => ({
      Data: kindLabel(kind, method),
      Fleet: fleet,
      Samples: samples,
      'In the fit': current,
      Suggested: suggested,
      ...(hasNotes && { Note: note }),
    })),
  });
}

export function diagnosticsSection({ diagnostics, residuals, axes }: Subject): Section {
  const { thorough, jitter, retro, profiles, bootstrap, posterior } = diagnostics;
  const commands = Object.entries({
    jitter: jitter ?? thorough,
    retro,
    profile: profiles[0],
    bootstrap,
    sample: posterior,
  });
  const missing = commands.flatMap(([command, result]) => (result ? [] : `\`otolith ${command}\``));
  const batch = <Result extends BatchResult>(
    title: string,
    results: (Result | undefined)[],
    blocksOf: (result: Result, own: typeof axes) => Blocks,
  ): Blocks =>
    subsection(
      title,
      results.map((result) => result && [batchNotices(result), blocksOf(result, axes)]),
    );
  return {
    title: 'Diagnostics',
    blocks: [
      missing.length > 0 &&
        `Not yet run: ${missing.join(', ')}. Each adds its results to this section when the report is written again.`,
      batch('Thorough search', [thorough], (result, own) => [thoroughFinding(result), jitterBlocks(result, own)]),
      batch('Jitter', [jitter], jitterBlocks),
      batch('Retrospective', [retro], retroBlocks),
      batch('Likelihood profiles', profiles, profileBlocks),
      subsection('Weights of the compositions', francisTable(residuals.francis)),
      batch('Bootstrap', [bootstrap], bootstrapBlocks),
      batch('Posterior', [posterior], posteriorBlocks),
    ],
  };
}
