import { trendNames } from '../../../diagnostics/results.js';
import type { Appraisal } from '../../../diagnostics/sensitivity/results.js';
import type { Folder } from '../../../io/folder.js';
import { trendRows } from '../diagnostics-files.js';

interface Listing<Own> {
  /** The heading of the names. */
  key: string;
  appraisals: Own[];
  /** Further columns. */
  more(appraisal: Own): object;
}

/** Writes a table with a row for each fit, and one of their trends. */
export function writeAppraisals<Own extends Appraisal>(
  folder: Folder,
  stem: string,
  { key, appraisals, more }: Listing<Own>,
): void {
  const rows = appraisals.map((own) => {
    const { name, converged, doubts, objective, parameterCount, headline } = own;
    const { benchmark, year, spawningOutput, minimumRatio, fRatio, limitYear, ofl } = headline ?? {};
    const figures = { benchmark, year, spawningOutput, minimumRatio, fRatio, limitYear, ofl };
    const outcome = { converged, sound: doubts.length === 0, objective, parameterCount };
    return { [key]: name, ...outcome, ...figures, ...more(own), doubts: doubts.join(' ') };
  });
  const years = appraisals.flatMap(({ name, trends }) => (trends ? trendRows({ [key]: name }, trends) : []));
  folder.writeCsv(`${stem}.csv`, rows, Object.keys(rows[0]));
  folder.writeCsv(`${stem}-timeseries.csv`, years, [key, 'year', ...trendNames]);
}
