import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { structureOf } from '../../../src/model/parameters/structure.js';
import { parseSpec } from '../../../src/spec/parse.js';

/** A model of the reference folder, at the values of the par file that SS3 wrote. */
export function specAtPar(folder: string) {
  const read = (name: string) => {
    const own = readdirSync(folder).find((file) => file.toLowerCase() === name.toLowerCase());
    return own && readFileSync(join(folder, own), 'latin1');
  };
  const parFile = readFileSync(join(folder, 'ss3-output', 'ss3.par'), 'utf8');
  return parseSpec(readSs3({ read }, { parFile }).spec);
}

/** The parameters whose label is not that of a row of Report.sso with their value. */
export function mislabelled(folder: string): string[] {
  const path = join(folder, 'ss3-output', 'Report.sso');
  const report = existsSync(path) ? readFileSync(path, 'latin1') : gunzipSync(readFileSync(`${path}.gz`)).toString();
  const table = report.split(/^PARAMETERS report/m)[1].split(/^DERIVED_QUANTITIES/m)[0];
  const rows = table.split('\n').map((line) => line.trim().split(/\s+/));
  const isListed = ({ label, start }) =>
    rows.some(([, own, value]) => own === label && Math.abs(Number(value) - start) <= 1e-5 * (1 + Math.abs(start)));
  const { parameters } = structureOf(specAtPar(folder)).registry;
  return parameters.filter((one) => !isListed(one)).map(({ name, label, start }) => `${name}: ${label} ${start}`);
}
