/** The draws of parameters and recruitment. Whatever is projected over them meets the same ones. */
import { range } from '../../../numerics/lists.js';
import { randomStream, type Random } from '../../../numerics/random.js';
import { InputError } from '../../../spec/problems.js';
import type { Assessment } from '../../advisor.js';
import { standingsOf } from '../../reference-points/status.js';
import type { Standing } from '../../results.js';
import type { Estimates } from '../../warnings.js';
import { normalDraws } from './draws.js';
import type { PathOptions } from '../path.js';
import { processesAhead } from '../processes.js';
import { drawDeviations } from '../recruitment.js';

export interface RunOptions {
  /** Parameter vectors on their natural scale, such as a posterior's, in place of draws from the covariance. */
  draws?: readonly ArrayLike<number>[];
  /** If the draws are a bootstrap's replicates: the data of each, and what its user was warned of. */
  replicates?: { observed(draw: number): Float64Array; warnings: string[] };
  onProgress?(done: number, runs: number): void;
}

/** On a run's catches and shares: far under the error of any number of runs. */
const tolerance = 1e-5;

export class StochasticRuns {
  readonly count: number;
  readonly seed: number;
  readonly interval: number;
  readonly source: 'hessian' | 'draws' | 'bootstrap' | 'fixed';
  /** The assessment of each run. Without it every run has the estimates. */
  private readonly drawn?: (run: number) => Assessment;
  private latest?: { draw: number; assessment: Assessment };

  constructor(
    readonly base: Assessment,
    private readonly fit: Estimates,
    private readonly options: RunOptions,
  ) {
    const { advisor } = base;
    const { draws, replicates } = options;
    // By default each replicate has as many runs as any other.
    const usual = replicates && draws ? draws.length * Math.ceil(1000 / draws.length) : 1000;
    const { runs: count = usual, seed = 1, interval = 0.9, parameters = true } = advisor.projections.stochastic ?? {};
    [this.count, this.seed, this.interval] = [count, seed, interval];
    if (replicates && !parameters) {
      const message = 'is false, so the runs cannot start from the replicates. Remove it, or --bootstrap.';
      throw new InputError({ path: ['projections', 'stochastic', 'parameters'], message });
    }
    const ofDraws = draws && ((run: number) => this.assessmentOf(Math.floor(((run + 0.5) * draws.length) / count)));
    if (parameters) this.drawn = ofDraws ?? (fit.covariance && normalDraws(base, fit.covariance, { count, seed }));
    this.source = !this.drawn ? 'fixed' : replicates ? 'bootstrap' : draws ? 'draws' : 'hessian';
  }

  /** Neighbouring runs of one draw share its reference points. */
  private assessmentOf(draw: number): Assessment {
    if (this.latest?.draw === draw) return this.latest.assessment;
    const { draws = [], replicates } = this.options;
    const assessment = this.base.advisor.at(draws[draw], { near: this.base, observed: replicates?.observed(draw) });
    this.latest = { draw, assessment };
    return assessment;
  }

  /** The status of each replicate of a bootstrap, if the runs start from those. */
  replicateStandings(): Standing[] | undefined {
    const { draws, replicates } = this.options;
    return replicates && draws?.map((_, draw) => standingsOf(this.assessmentOf(draw))[0]);
  }

  /** A result for each run that has a finite past, with recruitment to the year after `last`. */
  map<Result>(last: number, resultOf: (assessment: Assessment, run: PathOptions) => Result): Result[] {
    const { model, projections } = this.base.advisor;
    const results = range(0, this.count - 1).flatMap((run) => {
      this.options.onProgress?.(run, this.count);
      const assessment = this.drawn?.(run) ?? this.base;
      if (!assessment.isFinite()) return [];
      const deviations = drawDeviations(assessment, {
        random: randomStream(this.seed, run),
        years: last + 1 - model.spec.years.last,
        settings: projections.stochastic,
      });
      let random: Random | undefined;
      const draw = (): number => (random ??= randomStream(this.seed, `processes ${run}`)).normal();
      return [resultOf(assessment, { deviations, processes: processesAhead(assessment, draw), tolerance })];
    });
    this.requireEnough(results.length);
    return results;
  }

  requireEnough(done: number): void {
    if (done >= this.count / 2) return;
    throw new InputError(
      `Only ${done} of ${this.count} stochastic runs gave a finite population. Look for parameters with very large standard errors, or set stochastic.parameters to false.`,
    );
  }

  warnings(done = this.count): string[] {
    const { count, source } = this;
    const { parameters = true } = this.base.advisor.projections.stochastic ?? {};
    const cautions: [boolean, string][] = [
      [
        parameters && source === 'fixed',
        'The run has no valid Hessian, so the stochastic runs vary recruitment alone, and understate the uncertainty.',
      ],
      [
        source === 'hessian' && this.fit.flatDirections.length > 0,
        'Some parameters are confounded, so the stochastic runs understate the uncertainty.',
      ],
      [done < count, `${count - done} of ${count} stochastic runs gave no finite population, and are left out.`],
    ];
    const own = cautions.flatMap(([applies, caution]) => (applies ? caution : []));
    return [...(this.options.replicates?.warnings ?? []), ...own];
  }
}
