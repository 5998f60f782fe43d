import { expect, it } from 'vitest';
import { growOlder } from '../../src/model/biology/ageing.js';
import { move } from '../../src/model/biology/movement.js';
import { changeSex } from '../../src/model/biology/sex-change.js';
import { survive } from '../../src/model/mortality.js';
import { mul, stack } from '../../src/tensor/index.js';
import { expectClose, smallModel, smallStock, valuesOf } from '../models.js';

it('lets fish survive, change sex, move and age on any leading axes', () => {
  const movement = { model: 'routes', routes: [{ from: 'east', to: 'west', share: 0.3 }] };
  const stock = (changes) => smallStock({ pool: 'snapper', habitat: 'east', movement, ...changes });
  const model = smallModel({
    habitats: ['east', 'west'],
    stocks: { female: stock({ sexChange: { to: 'male', probability: 0.2 } }), male: stock({ sex: 'male' }) },
  });
  const { together, apart } = valuesOf(model, ({ scope, history }) => {
    const [{ conditions, records }] = history.years;
    const step = (numbers) => {
      const changed = changeSex(survive(numbers, records[0].mortality), conditions[0].sexChanges());
      return growOlder(scope, move(changed, conditions[0].transfers('start')), 0);
    };
    const groups = [0, 4].map((year) => [1, 2, 3].map((size) => mul(size, history.years[year].records[0].numbers)));
    return {
      together: step(stack(groups.map((row) => stack(row)))),
      apart: stack(groups.map((row) => stack(row.map(step)))),
    };
  });
  expectClose(together, apart, 1e-14);
  expect(Math.max(...together)).toBeGreaterThan(100);
});
