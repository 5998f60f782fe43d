import { options } from '../options/index.js';
import type { Dimensions } from '../parse/dimensions.js';
import { parseForecast, type Forecast } from '../parse/forecast.js';
import type { Reader, Row } from '../parse/reader.js';
import { countFisheries } from './data.js';
import { countRows, readRows, Restatement } from './restatement.js';

export function parseForecast324(reader: Reader, dimensions: Dimensions): Forecast {
  const file = new Restatement(reader);
  file.add([Math.min(1, reader.count('benchmark calculations'))]);
  file.add([reader.integer('the MSY option', { min: 0, max: 4 })]);
  file.copyEach(2, 'the SPR and biomass targets');
  // The distribution of recruits is averaged with the rest of biology.
  const years = reader.numbers(6, 'the benchmark years');
  file.add([...years, ...years.slice(0, 2), -999, 0]);
  file.copy('the basis of relative F in benchmarks');
  const option = reader.integer('the forecast option', { min: 0 });
  file.add([option || -1]);
  if (option > 0) restateProjection(file, option, dimensions);
  return parseForecast(file.reader(), dimensions);
}

function restateProjection(file: Restatement, option: number, dimensions: Dimensions): void {
  const reader = file.source;
  file.copyEach(2, 'the number of forecast years and their F');
  const years = reader.numbers(4, 'the forecast years of selectivity and relative F');
  // The distribution of recruits is averaged with selectivity. M, weights and movement stay as in the last year.
  const { selectivity, distribution, relativeF, mortality, weight, movement } = options.forecast.averaged.codes;
  const averages = [
    ...[selectivity, distribution].map(({ code }) => [code, 1, ...years.slice(0, 2)]),
    [relativeF.code, 1, ...years.slice(2)],
    ...[mortality, weight, movement].map(({ code }) => [code, 1, 0, 0]),
  ];
  file.add([-12345]);
  file.addList(
    averages.map((values) => ({ values, place: reader.place })),
    4,
  );
  file.add([reader.integer('the method of the control rule', { min: 0, max: 2 })]);
  file.add(reader.numbers(3, 'the top, bottom and buffer of the control rule', { min: 0 }));
  file.copyEach(2, 'the passes of the forecast');
  reader.numbers(3, 'the placeholders of the forecast');
  // Recruits come from the curve, and the control rule is anchored at virgin spawning output.
  file.add([0, 1, 1]);
  file.copyEach(5, 'the first year of caps, the implementation error and the settings of the rebuilder');
  const isListed = reader.integer('the source of relative F', { min: 0, max: 2 }) === 2 && option !== 4;
  file.add([isListed ? 2 : 1]);
  file.copy('the basis of caps and shares');

  const fisheries = countFisheries(dimensions);
  const numbered = ({ values, place }: Row, ...first: number[]) =>
    values.map((value, index) => ({ values: [...first, index + 1, value], place }));
  if (isListed) {
    const seasons = readRows(reader, dimensions.seasonMonths.length, fisheries, "a season's relative F");
    file.addList(
      seasons.flatMap((row, season) => numbered(row, season + 1)),
      3,
    );
  }
  file.addList(numbered(reader.row(fisheries, 'the catch caps by fleet')), 2);
  file.addList(numbered(reader.row(dimensions.areas, 'the catch caps by area')), 2);
  const groupOf = reader.row(fisheries, 'the allocation groups');
  file.addList(numbered(groupOf), 2);
  const groups = reader.within(Math.trunc(Math.max(...groupOf.values)), 'the allocation group', { max: fisheries });
  if (groups > 0) {
    const { values, place } = reader.row(groups, 'the catch shares');
    file.addList([{ values: [dimensions.lastYear + 1, ...values], place }], 1 + groups);
  }
  const catches = countRows(reader, 'forecast catches');
  const width = file.copy('the basis of forecast catches') === -1 ? 5 : 4;
  file.addList(readRows(reader, catches, width, 'a row of forecast catches'), width);
  reader.end();
  file.add([999]);
}
