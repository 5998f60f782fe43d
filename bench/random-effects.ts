import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, quantile } from 'simple-statistics';
import { simulateData } from '../src/diagnostics/simulation/simulate.js';
import { prepareFit, type Estimator } from '../src/estimate/index.js';
import { randomEffectsOf } from '../src/estimate/laplace/course.js';
import { Marginal } from '../src/estimate/laplace/marginal.js';
import '../src/node/index.js';
import { range } from '../src/numerics/lists.js';
import { randomStream } from '../src/numerics/random.js';
import { parseSpec } from '../src/spec/parse.js';
import type { Spec } from '../src/spec/spec.js';
import { samAnswers, samModel, writeModel } from '../test/models/sam.js';
import { recoverSd } from '../test/models/sd-recovery.js';
import { inOurTerms, twinAnswers, twinConstant, twinModel, twinPath } from '../test/models/twin.js';
import { data, gnuTime, isSkipped, middleOf, processorTime, timeFit } from './processes.js';
import { bestSeconds } from './timing.js';

const script = (name: string): string => fileURLToPath(new URL(`tmb/${name}`, import.meta.url));
const milliseconds = (seconds: number): string => `${(1000 * seconds).toPrecision(3)} ms`;
const hasR = (packages: string): boolean => spawnSync('Rscript', ['-e', `library(${packages})`]).status === 0;

function lastLineOf(command: string[], cwd: string): string {
  const run = spawnSync(command[0], command.slice(1), { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(run.stderr);
  return run.stdout.trim().split('\n').at(-1)!;
}

/** The marginal objective at each point in turn, and the time of one with its gradient. Each starts from an earlier mode. */
function timeMarginal({ model, objective }: Estimator, points: Float64Array[]) {
  const marginal = new Marginal(objective, randomEffectsOf({ model, free: [...model.parameters.keys()] }), points[0]);
  const gradient = new Float64Array(marginal.size);
  const atEachPoint = (): number[] => points.map((point) => marginal.valueAndGradient(point, gradient));
  return { objectives: atEachPoint(), seconds: bestSeconds(atEachPoint) / points.length };
}

function twinData({ stocks: { stock }, data: tables }: Spec) {
  const countsOf = (name: string) =>
    tables.ageCompositions.flatMap(({ fleet, counts }) => (fleet === name ? [counts] : []));
  const logSd = (cv = NaN): number => Math.sqrt(Math.log1p(cv ** 2));
  return {
    ...{
      weight: stock.weight,
      maturity: (stock.maturity as { age: number[] }).age,
      M: 0.2,
      steepness: 0.75,
      stationary: 0,
    },
    ...{ landings: tables.catches.map(({ value }) => value), landingsSd: logSd(tables.catches[0].cv) },
    ...{ index: tables.indices.map(({ value }) => value), indexSd: logSd(tables.indices[0].cv) },
    ...{ fleetCounts: countsOf('fleet'), surveyCounts: countsOf('survey') },
  };
}

/** Both programs visit the same twenty points, each a tenth of a standard error from the optimum in every fixed effect. */
function againstTmb(folder: string): void {
  if (!hasR('TMB')) return console.log('The twin is skipped: it needs R with TMB and jsonlite.');
  const [spec, answers] = [twinModel('iid'), twinAnswers('iid')];
  const { parameters } = answers.optimum;
  const keys = Object.keys(parameters).filter((key) => !['atanhRho', 'deviation'].includes(key));
  const random = randomStream(2016, 0);
  const points = range(1, 20).map(() => {
    const moved = (key: string): number[] =>
      [parameters[key]].flat().map((x, i) => x + 0.1 * random.normal() * [answers.standardErrors[key]].flat()[i]);
    return Object.fromEntries(keys.map((key) => [key, moved(key)]));
  });
  const estimator = prepareFit(spec);
  const ours = timeMarginal(
    estimator,
    points.map((point) => {
      const values = inOurTerms({ ...parameters, ...point });
      return estimator.scale.toSearch(estimator.model.parameters.map(({ name }) => values.get(name).value));
    }),
  );
  const input = { data: twinData(spec), parameters, points: points.map((point) => Object.values(point).flat()) };
  for (const framework of ['CppAD', 'TMBad']) {
    const own = join(folder, framework);
    mkdirSync(own);
    copyFileSync(twinPath('twin.cpp'), join(own, 'twin.cpp'));
    writeFileSync(join(own, 'input.json'), JSON.stringify(input));
    const theirs = JSON.parse(lastLineOf(['Rscript', script('laplace.R'), 'input.json', framework], own));
    const gap = Math.max(
      ...ours.objectives.map((own, i) => Math.abs(own + twinConstant(answers) - theirs.objectives[i])),
    );
    if (!(gap < 1e-6)) throw new Error(`The twin is not the same model: the objectives differ by ${gap}.`);
    console.log(
      `The twin's marginal objective and gradient: otolith ${milliseconds(ours.seconds)}, TMB with ${framework} ${milliseconds(theirs.seconds)}: ${(theirs.seconds / ours.seconds).toFixed(1)} times as fast`,
    );
  }
}

/** Whole processes with standard errors, the middle one of three. Our cache is empty. */
async function againstSam(folder: string): Promise<void> {
  if (!hasR('stockassessment')) return console.log('SAM is skipped: it needs R with stockassessment.');
  const stock = 'north-sea-cod';
  const [ours, theirs] = [[], []] as [Awaited<ReturnType<typeof timeFit>>[], number[]];
  for (const turn of range(1, 3)) {
    ours.push(await timeFit(writeModel(samModel(stock), join(folder, `${stock}-${turn}`)), []));
    const timed = [
      gnuTime,
      '-f',
      '%U %S',
      '-o',
      'sam.txt',
      'Rscript',
      script('sam.R'),
      join(data, 'state-space', stock),
    ];
    const gap = Math.abs(Number(lastLineOf(timed, folder)) - samAnswers(stock).marginalNll);
    if (!(gap < 1e-3) || !ours.at(-1)!.converged) throw new Error('A fit of North Sea cod did not reach its optimum.');
    const [user, system] = readFileSync(join(folder, 'sam.txt'), 'utf8').split(' ').map(Number);
    theirs.push(user + system);
  }
  const [own, sam] = [processorTime(middleOf(ours)), median(theirs)];
  console.log(
    `North Sea cod with standard errors: otolith ${own.toFixed(2)} s, SAM ${sam.toFixed(2)} s: ${(sam / own).toFixed(1)} times as fast`,
  );
}

/** A simulated stock of eight ages, with recruitment, survival and F at age as random effects. */
function stateSpaceModel(count: number): Spec {
  const [years, ages] = [range(1, count), range(1, 8)];
  const free = (value: number) => ({ value, phase: 1 });
  const atAge = (fleet: string) => years.flatMap((year) => ages.map((age) => ({ fleet, year, age, value: 1 })));
  const logistic = (midpoint: unknown) => ({ age: { curve: 'logistic', midpoint, slope: 1.5 } });
  const template = parseSpec({
    formatVersion: 1,
    units: { numbers: 'thousands', weight: 'kg' },
    years: { first: 1, last: count },
    ages: { first: 1, last: 8 },
    stocks: {
      cod: {
        naturalMortality: 0.2,
        weight: { curve: 'logistic', midpoint: 4, slope: 0.7, asymptote: 5 },
        maturity: logistic(3),
        survivalDeviations: { sd: free(0.2), integrated: true },
      },
    },
    recruitment: {
      cod: { curve: 'beverton-holt', logR0: free(9), steepness: 0.8, deviations: { sd: free(0.5), integrated: true } },
    },
    fleets: {
      trawl: {
        fishing: { method: 'effort', effort: free(0.25) },
        selectivity: {
          ...logistic(free(2.5)),
          ageDeviations: { sd: free(0.3), yearCorrelation: free(0.7), integrated: true },
        },
        observations: { catchAtAge: { sd: free(0.15) } },
      },
      survey: { type: 'survey', observations: { indexAtAge: { catchability: free(0.01), sd: free(0.25) } } },
    },
    data: { catchesAtAge: atAge('trawl'), indicesAtAge: atAge('survey') },
  });
  return parseSpec(simulateData(template, { random: randomStream(2016, count), newDeviations: true }).spec);
}

/** Of the marginal gradient near the optimum, and of whole processes without and with standard errors. */
async function secondsFor(years: number, folder: string): Promise<number[]> {
  const spec = stateSpaceModel(years);
  const model = writeModel(spec, join(folder, `years-${years}`));
  const fits = [await timeFit(model, ['--no-hessian'], 'estimates')];
  rmSync(join(model, 'cache'), { recursive: true });
  fits.push(await timeFit(model, []));
  if (!fits.every(({ converged }) => converged)) throw new Error(`The model of ${years} years did not converge.`);
  const estimator = prepareFit(spec);
  const { parameters } = await estimator.optimise({ hessian: false });
  const optimum = estimator.scale.toSearch(parameters.map(({ value }) => value));
  const points = [-0.01, 0.01].map((shift) => optimum.map((x, i) => (parameters[i].integrated ? x : x + shift)));
  return [timeMarginal(estimator, points).seconds, ...fits.map(processorTime)];
}

async function withTenTimesTheYears(folder: string): Promise<void> {
  const [short, long] = [await secondsFor(40, folder), await secondsFor(400, folder)];
  ['The marginal gradient', 'A fit', 'A fit with standard errors'].forEach((job, i) =>
    console.log(`${job} of 40 years: ${short[i].toPrecision(3)} s, and × ${(long[i] / short[i]).toFixed(1)} for 400`),
  );
}

async function recovery(): Promise<void> {
  const { truth, ...fits } = await recoverSd(200);
  for (const [name, { sds, converged }] of Object.entries(fits)) {
    const [low, middle, high] = [0.05, 0.5, 0.95].map((share) => quantile(sds, share).toFixed(3));
    console.log(
      `An sd of ${truth.toFixed(1)}, ${name}: median ${middle}, 90% from ${low} to ${high}; ${sds.filter((sd) => sd <= 0.001).length} of 200 on the bound, ${converged} converged`,
    );
  }
}

/** The Laplace approximation against TMB and SAM, its growth with the years, and how well it recovers an sd. */
export default async function benchmark(): Promise<void> {
  if (isSkipped()) return;
  const folder = mkdtempSync(join(tmpdir(), 'otolith-laplace-'));
  try {
    againstTmb(folder);
    await againstSam(folder);
    await withTenTimesTheYears(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
  await recovery();
}
