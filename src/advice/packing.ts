/** Many tensors as one vector, so that a compiled function hands over one array and has one Jacobian. */
import { noCrowding } from '../model/equilibrium/compensation-stages.js';
import type { Scope } from '../model/parameters/scope.js';
import { steadySpawn, type Population } from '../model/season.js';
import { concat, reshape, slice, zeros, type Operand, type Tensor } from '../tensor/index.js';

/** Where each named part lies in a packed vector. */
export type Places<Name extends string> = Record<Name, { start: number; end: number }>;

export function pack<Name extends string>(parts: Record<Name, Operand>): { vector: Tensor; places: Places<Name> } {
  const flat = Object.entries<Operand>(parts).map(([name, part]) => ({ name, part: reshape(part, [-1]) }));
  let end = 0;
  const places = flat.map(({ name, part }) => [name, { start: end, end: (end += part.shape[0]) }]);
  return {
    vector: concat(
      flat.map(({ part }) => part),
      0,
    ),
    places: Object.fromEntries(places) as Places<Name>,
  };
}

/** The values of a packed vector, by name. */
export class PackedValues<Name extends string> {
  constructor(
    readonly places: Places<Name>,
    readonly values: Float64Array,
  ) {}

  get(name: Name, index = 0): number {
    return this.values[this.places[name].start + index];
  }

  sum(name: Name): number {
    let sum = 0;
    for (let place = this.places[name].start; place < this.places[name].end; place++) sum += this.values[place];
    return sum;
  }

  all(name: Name): Float64Array {
    return this.values.subarray(this.places[name].start, this.places[name].end);
  }
}

export function packPopulation({ numbers, recentSpawn, compensation }: Population): Tensor {
  return concat(
    [numbers, ...recentSpawn, compensation?.pressure].flatMap((part) => (part ? reshape(part, [-1]) : [])),
    0,
  );
}

/** The inverse of `packPopulation`, at the start of a year. */
export function unpackPopulation(scope: Scope, vector: Tensor): Population {
  let taken = 0;
  function next({ shape }: Pick<Tensor, 'shape'>): Tensor {
    const size = shape.reduce((product, length) => product * length, 1);
    return reshape(slice(vector, 0, (taken += size) - size, size), shape);
  }
  const compensation = noCrowding(scope);
  return {
    numbers: next(scope.layout),
    recentSpawn: steadySpawn(scope, () => zeros([scope.layout.pools.length])).map((spawn) => spawn && next(spawn)),
    compensation: compensation && { ...compensation, pressure: next(compensation.pressure) },
  };
}
