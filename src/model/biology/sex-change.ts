import { broadcastTo, complement, contract, stack, type Operand, type Tensor } from '../../tensor/index.js';
import { leadingAxes } from '../parameters/layout.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, type When } from '../schedules/at-age.js';

/** The share of each stock that ends a season in each stock, [from, to, cohort, age], or nothing if none changes. */
export function sexChangesOf(scope: Scope, when: When, steady = false): Tensor | undefined {
  const { stocks, shape } = scope.layout;
  const changes = Object.values(scope.spec.stocks).map(({ sexChange }) =>
    sexChange && (sexChange.seasons?.includes(when.season + 1) ?? true) ? sexChange : undefined,
  );
  if (!changes.some(Boolean)) return undefined;
  const rows = changes.map((change, from) => {
    const probability = (steady ? change?.equilibriumProbability : undefined) ?? change?.probability;
    const changing = probability === undefined ? 0 : atAge(scope, probability, when);
    const shares = stocks.map((name, to): Operand =>
      to === from ? complement(changing) : name === change?.to ? changing : 0,
    );
    return stack(shares.map((share) => broadcastTo(share, [shape[1], shape[3]])));
  });
  return stack(rows);
}

/** Numbers are [..., stock, cohort, habitat, age]. */
export function changeSex(numbers: Tensor, changes?: Tensor): Tensor {
  if (!changes) return numbers;
  const leading = leadingAxes(numbers, 4);
  return contract(`${leading}fcha,fxca->${leading}xcha`, numbers, changes);
}
