/** Pieces of the model with a leading axis of years. Its length is 1 where a piece is the same in all of them. */
import { groupBy } from '../../numerics/lists.js';
import { broadcastTo, gather, stack, unstack, type Tensor } from '../../tensor/index.js';
import type { Scope } from './scope.js';

export interface YearlyPiece {
  /** What tells it from other pieces, but for the year. */
  key: readonly unknown[];
  /** The parts of the spec that it reads in each year. */
  varying: readonly unknown[];
  /** The parts that it reads in one year for all. The years that are asked for together must agree in them. */
  shared?: readonly unknown[];
  /** [year, ...] */
  make(years: readonly number[]): Tensor;
}

/** Some places on the year axis. */
export function inYears(yearly: Tensor, places: readonly number[]): Tensor {
  if (yearly.shape[0] === 1) return yearly;
  return gather(yearly, places.every((place) => place === places[0]) ? [places[0]] : places);
}

/** A piece of one year, without the year axis. */
export function inOneYear(yearly: Tensor): Tensor {
  return unstack(yearly)[0];
}

/** Joins pieces along a new axis after the year's. */
export function stackYearly(pieces: readonly Tensor[]): Tensor {
  const years = Math.max(...pieces.map(({ shape }) => shape[0]));
  return stack(
    pieces.map((piece) => broadcastTo(piece, piece.shape.with(0, years))),
    1,
  );
}

/** The first of each kind of fitted year that has the `shared` parts of a given year, and the place of each kind. */
function kindsOfYear(
  scope: Scope,
  { varying, shared = [] }: YearlyPiece,
  year: number,
): { firsts: number[]; places: Map<string, number> } {
  const common = scope.variation(shared, year);
  return scope.once([kindsOfYear, common, shared.length, ...shared, ...varying], () => {
    const alike = scope.once([groupBy, ...shared], () =>
      groupBy(scope.layout.years, (other) => scope.variation(shared, other)),
    );
    const kinds = groupBy(alike.get(common) ?? [], (other) => scope.variation(varying, other));
    return {
      firsts: [...kinds.values()].map(([first]) => first),
      places: new Map([...kinds.keys()].map((kind, place) => [kind, place])),
    };
  });
}

/**
 * A piece in some years, [year, ...]. It is recorded once for every kind of fitted year, and the answer is a view of
 * that, so the operations do not grow with the years. Years that are like no fitted one are recorded apart.
 */
export function overYears(scope: Scope, piece: YearlyPiece, years: readonly number[]): Tensor {
  const kinds = kindsOfYear(scope, piece, years[0]);
  const asked = years.map((year) => scope.variation(piece.varying, year));
  const places = asked.map((kind) => kinds.places.get(kind) ?? -1);
  if (places.includes(-1)) return scope.once([...piece.key, kinds, asked.join('|')], () => piece.make(years));
  return inYears(
    scope.once([...piece.key, kinds], () => piece.make(kinds.firsts)),
    places,
  );
}
