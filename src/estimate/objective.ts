import { traceModel, type Model } from '../model/model.js';
import { concat, zeros, type ObjectiveBuilder } from '../tensor/index.js';
import type { SearchScale } from './search/scale.js';

/** The objective on the search scale. It watches the predictions of the catch table's datasets, end to end. */
export function objectiveBuilder(model: Model, scale: SearchScale): ObjectiveBuilder {
  return (point, observed) => {
    const { objective, comparisons } = traceModel(model, scale.trace(point), observed);
    const catches = comparisons.filter((_, place) => model.datasets[place].table === 'catches');
    return { value: objective, watched: concat([zeros([0]), ...catches.map(({ predicted }) => predicted)], 0) };
  };
}
