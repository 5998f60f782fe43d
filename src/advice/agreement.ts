/** Whether a status and projections, which are made by separate calls, stand on the same reference point. */
import type { Projections, ReferencePoints } from './results.js';

/** Well above the error of a search. */
const tolerance = 1e-5;

function differences({ status, definition }: ReferencePoints, projections: Projections): string[] {
  const { reference } = projections;
  const numbers: [string, number, number][] = [
    ['target SSB', reference.spawningOutput, status.target],
    ['MFMT', reference.fishingMortality, status.threshold],
    ['MSST', reference.minimumStockSize, status.minimumStockSize],
  ];
  const words: [string, string, string][] = [
    ['yield', projections.definition.yield, definition.yield],
    ['setBy', projections.definition.setBy, definition.setBy],
  ];
  const rounded = (value: number): number => Number(value.toPrecision(6));
  return [
    ...numbers
      .filter(([, one, other]) => Math.abs(one - other) > tolerance * Math.abs(other))
      .map(([name, one, other]) => `${name} ${rounded(one)} against ${rounded(other)}`),
    ...words
      .filter(([, one, other]) => one !== other)
      .map(([name, one, other]) => `${name} "${one}" against "${other}"`),
  ];
}

/** Compares what the settings led to, so that one which changes nothing here raises no warning. */
export function disagreementWarnings(points?: ReferencePoints, projections?: Projections): string[] {
  if (!points || !projections) return [];
  const [projected, judged] = [projections.reference.label, points[points.status.reference].label];
  const found = differences(points, projections);
  if (projected === judged && found.length === 0) return [];
  const status = projected === judged ? `${judged} under other settings (${found.join('; ')})` : judged;
  return [
    `The projections' target, MFMT and OFL stand on ${projected}, but the run's status stands on ${status}. ` +
      'Flags hold for one call only: run "otolith refpoints" and "otolith project" with the same reference-point flags, or the same --with file.',
  ];
}
