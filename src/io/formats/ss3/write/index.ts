import { buildModel, type Model } from '../../../../model/model.js';
import { groupBy } from '../../../../numerics/lists.js';
import { parseSpec } from '../../../../spec/parse.js';
import { InputError } from '../../../../spec/problems.js';
import type { Spec } from '../../../../spec/spec.js';
import { readSs3 } from '../index.js';
import { conformed, type Convention } from './conventions.js';
import { refuseLacking } from './lacking.js';
import { lostAdvice } from './lost-advice.js';
import { excessOf, firstDifference, outcomeOf } from './proof.js';
import { restateModel } from './restate/model.js';
import { controlText } from './text/control.js';
import { dataText, weightsText } from './text/data.js';
import { forecastText } from './text/forecast.js';
import { parText } from './text/parameters.js';
import { starterText } from './text/starter.js';

/** A model in SS3's files. */
export interface Ss3Export {
  files: Map<string, string>;
  /** What SS3 reports at the estimates. */
  objective: number;
  /** Why that is not the model's own objective. */
  differences: string[];
  warnings: string[];
}

/** The files hold the model to this, once it has SS3's conventions. */
const exact = { term: 1e-4, series: 1e-6 };

/** SS3's conventions may move a model by this, beyond the terms that they are known to change. */
const near = { term: 0.01, series: 1e-3 };

/** SS3 has soft bounds on all of selectivity or on none. */
const softBounds: Convention = {
  kinds: ['softBounds'],
  reason: "SS3's soft bounds are on every estimate of selectivity, and on nothing else",
};

function filesOf(model: ReturnType<typeof restateModel>): Map<string, string> {
  const { starter, data, forecast, weights } = model;
  return new Map([
    ['starter.ss', starterText(starter)],
    [starter.dataFile.name, dataText(data)],
    [starter.controlFile.name, controlText(model)],
    ['forecast.ss', forecastText(forecast, data)],
    ...(weights ? [['wtatage.ss', weightsText(weights, data)] as const] : []),
    ['ss3.par', parText(model)],
  ]);
}

function readBack(files: Map<string, string>): Model {
  try {
    return buildModel(parseSpec(readSs3({ read: (name) => files.get(name) }).spec));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map(({ message }) => ({
        message: `The model cannot be exported to SS3. In its files, ${message}`,
      })),
    );
  }
}

/**
 * Writes a model, at these values of its parameters, as SS3's files. It reads them back, and throws an `InputError`
 * unless they give the same model.
 */
export function writeSs3(original: Spec, values: Float64Array): Ss3Export {
  refuseLacking(original);
  const { spec, conventions } = conformed(original);
  const model = buildModel(spec);
  const files = filesOf(restateModel(model, values));
  const written = readBack(files);
  const theirs = outcomeOf(
    written,
    Float64Array.from(written.parameters, ({ start }) => start),
  );
  const expected = outcomeOf(model, values);
  const ours = conventions.length > 0 ? outcomeOf(buildModel(original), values) : expected;
  const forced = [...conventions, softBounds];
  const difference =
    firstDifference(expected, theirs, exact, softBounds.kinds) ??
    firstDifference(
      ours,
      theirs,
      near,
      forced.flatMap(({ kinds }) => kinds),
    );
  if (difference)
    throw new InputError(`The model cannot be exported to SS3, whose files would give another: ${difference}.`);

  const differences = [...groupBy(forced, ({ kinds }) => kinds.join()).values()].flatMap((alike) => {
    const { kinds } = alike[0];
    const excess =
      kinds.length > 0
        ? excessOf(theirs, ours, kinds)
        : theirs.objective -
          ours.objective -
          excessOf(
            theirs,
            ours,
            forced.flatMap((one) => one.kinds),
          );
    return Math.abs(excess) < exact.term
      ? []
      : `${excess > 0 ? '+' : ''}${excess.toFixed(4)}: ${alike.map(({ reason }) => reason).join('; ')}.`;
  });
  const lost = lostAdvice(original, written.spec);
  const { numbers, weight, length } = spec.units;
  const warnings = [
    lost.length > 0 &&
      `SS3's forecast file does not hold these settings, so its advice may differ: ${lost.join(', ')}.`,
    `${numbers} ${weight} ${length}` !== 'thousands kg cm' &&
      `The files keep the model's units (${numbers}, ${weight} and ${length}), which SS3 and r4ss will call thousands, kg and cm.`,
  ].filter((warning) => warning !== false);
  return { files, objective: theirs.objective, differences, warnings };
}
