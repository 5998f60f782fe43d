/** Sets otolith beside what SS3 wrote for a model, at SS3's estimates: the history, the forecast and the reference points. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Advisor } from '../../../src/advice/advisor.js';
import { ScenarioPath } from '../../../src/advice/projection/path.js';
import { Planner } from '../../../src/advice/projection/plan.js';
import { findPath } from '../../../src/io/files/read.js';
import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { buildModel } from '../../../src/model/model.js';
import { parseSpec } from '../../../src/spec/parse.js';
import { derivedQuantities } from '../../fixtures/ss3/run.js';
import { differences, evaluateAt, readReport } from './compare.js';

/** What SS3 wrote: Report.sso, ss3.par and warning.sso. */
export interface Ss3Output {
  report: string;
  par: string;
  warnings: string;
}

/** The largest relative differences that count as agreement. */
export const limits = { spawn: 2e-4, recruits: 2e-4, forecastSpawn: 2e-3, forecastCatch: 2e-3, points: 1e-2 };

/** A relative difference, and what it is in. */
export interface Gap {
  size: number;
  of: string;
}

/** `floor` is an amount that is as good as none. */
function gap(of: string, ours: number, theirs: number, floor = 0): Gap {
  const size = ours === theirs ? 0 : Math.abs(ours - theirs) / Math.max(Math.abs(theirs), floor);
  return { size: Number.isNaN(size) ? Infinity : size, of: `${of}: ${ours.toPrecision(6)} against ${theirs}` };
}

const widest = (gaps: Gap[]): Gap | undefined => gaps.toSorted((one, other) => other.size - one.size)[0];

/** Each forecast year's spawning output, dead catch and landings, over all areas, seasons and fleets. */
export function readForecast(report: string) {
  const [table] = report.split(/^TIME_SERIES report.*\n/m)[1].split(/\n\s*\n/);
  const rows = table.split('\n').map((line) => line.trim().split(/\s+/));
  const header = rows.find(([first]) => first === 'Area')!;
  const future = rows.filter(([, , era]) => era === 'FORE');
  return [...new Set(future.map(([, year]) => year))].map((year) => {
    const sumOf = (column: string) =>
      future
        .flatMap((row) => (row[1] === year ? row.filter((_, place) => header[place]?.startsWith(column)) : []))
        .reduce((sum, value) => sum + (value === '_' ? 0 : Number(value)), 0);
    const spawn = future.reduce((sum, row) => sum + (row[1] === year && row[6] !== '_' ? Number(row[6]) : 0), 0);
    return { year: Number(year), spawn, dead: sumOf('dead(B)'), landings: sumOf('retain(B)') };
  });
}

function forecastGaps(assessment, report: string) {
  const theirs = readForecast(report);
  if (theirs.length === 0) return {};
  const plan = new Planner(assessment).planOf(assessment.advisor.projections.scenarios.forecast);
  const ours = new ScenarioPath(assessment, plan).through(theirs.at(-1)!.year).map(({ reading }) => reading);
  // Where SS3's control rule closes a fishery, it leaves a ten-thousandth of F.
  const floor = Math.max(...theirs.map(({ dead }) => dead), 0.01 * ours[0].sum('biomass')) / 10;
  return {
    forecastSpawn: widest(theirs.map(({ year, spawn }, at) => gap(`${year}`, ours[at].get('spawn'), spawn))),
    forecastCatch: widest(
      theirs.flatMap(({ year, dead, landings }, at) => [
        gap(`${year} dead`, ours[at].sum('killedWeight'), dead, floor),
        gap(`${year} landed`, ours[at].sum('landings'), landings, floor),
      ]),
    ),
  };
}

/** SS3's labels for each point, and its warnings that the search for it failed. */
const points = {
  spr: { label: 'SPR', failure: /convergence in Fspr|cannot get high enough/ },
  spawnTarget: { label: 'Btgt', failure: /convergence in Btarget/ },
  f01: { label: 'F01', failure: /convergence in F0\.1/ },
  msy: { label: 'MSY', failure: /convergence in Fmsy|Fmsy.mey is/ },
};

function pointGaps(assessment, { report, warnings }: Ss3Output) {
  const theirs = derivedQuantities(report);
  const { msyProxy } = assessment.advisor.basis;
  const reported = Object.keys(points).filter((name) => theirs[`SSB_${points[name].label}`]?.[0] > 0);
  const hasFailed = (name: string) => points[name]?.failure.test(warnings);
  const failedSearches = reported.filter((name) => hasFailed(name) || (name === 'msy' && hasFailed(msyProxy)));
  const gaps = reported.flatMap((name) => {
    if (failedSearches.includes(name)) return [];
    const point = assessment.equilibria().pointOf(name);
    const { label } = points[name];
    const dead = point.sum('fleetLandings') + point.sum('fleetDeadDiscards');
    // At MSY SS3 reports the yield that it maximised, and elsewhere the dead catch of all fleets.
    const ours = {
      // Under the label of SSB at F0.1, SS3 writes the depletion.
      SSB: point.get(name === 'f01' ? 'depletion' : 'spawningOutput'),
      annF: point.get('fishingMortality'),
      Dead_Catch: name === 'msy' ? point.get('yield') : dead,
    };
    // SS3 gives a stock that has collapsed an SSB of a millionth.
    const isCollapsed = theirs[`SSB_${label}`][0] <= 1e-6;
    if (isCollapsed) return gap(`SSB_${label}`, ours.SSB, 0, 1e-3 * point.get('unfishedSpawn'));
    return Object.entries(ours)
      .filter(([quantity]) => theirs[`${quantity}_${label}`]?.[0] > 0)
      .map(([quantity, value]) => gap(`${quantity}_${label}`, value, theirs[`${quantity}_${label}`][0]));
  });
  return { points: widest(gaps), failedSearches };
}

/** The largest differences in the forecast and the reference points. One is absent where SS3 gives nothing to compare. */
export function adviceGaps(spec: unknown, output: Ss3Output) {
  const model = buildModel(parseSpec(spec));
  const advisor = new Advisor(model, { projections: model.spec.projections });
  const assessment = advisor.at(model.parameters.map(({ start }) => start));
  return { ...forecastGaps(assessment, output.report), ...pointGaps(assessment, output) };
}

/** Compares a folder of SS3's input files with the output in its `ss3-output`. */
export function gapsOf(folder: string) {
  const textOf = (path: string) =>
    (existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`))).toString('latin1');
  const [report, par, warnings] = ['Report.sso', 'ss3.par', 'warning.sso'].map((name) =>
    textOf(join(folder, 'ss3-output', name)).replaceAll('\r', ''),
  );
  const files = { read: (name: string) => [findPath(join(folder, name))].map((path) => path && textOf(path))[0] };
  const ours = evaluateAt(files, par);
  const { spawn, recruits } = differences(ours, readReport(report));
  const objective = Number(/Objective function value = (\S+)/.exec(par)![1]);
  return {
    objective: {
      size: Math.abs(ours.likelihoods.TOTAL - objective),
      of: `${objective}`,
      limit: Math.max(0.01, 1e-6 * Math.abs(objective)),
    },
    spawn: { size: spawn, of: 'the fitted years' },
    recruits: { size: recruits, of: 'the fitted years' },
    ...adviceGaps(readSs3(files, { parFile: par }).spec, { report, par, warnings }),
  };
}

/** In words, each difference that is over its limit. */
export function excesses(gaps: object): string[] {
  return Object.entries(gaps)
    .filter(([name, found]) => found?.of !== undefined && !(found.size <= (found.limit ?? limits[name])))
    .map(([name, { size, of }]) => `${name} ${size.toPrecision(2)} (${of})`);
}
