import { options, type NameOf } from '../options/index.js';
import { hybridPhase } from '../parse/fishing.js';
import type { Model } from '../parse/model.js';
import { varyingLines, type Parameter, type ParameterLine } from '../parse/parameters.js';

export type Component = NameOf<typeof options.control.lambda>;

/** Every parameter of the control file that may vary over time. */
export function allParameters({ control }: Pick<Model, 'control'>): Parameter[] {
  return [control.biology, control.recruitment, control.catchability, control.selectivity].flatMap(
    ({ parameters }) => parameters,
  );
}

/** Every parameter line of the control file. */
export function allLines(model: Model): ParameterLine[] {
  const parameters = allParameters(model);
  return [
    ...parameters,
    ...parameters.flatMap(varyingLines),
    ...model.control.selectivity.smoothing,
    ...Object.values(model.control.tags).flat(),
    ...model.control.recruitment.deviations.cycle,
    ...model.control.biology.seasonal,
    ...model.control.fishing.initial.map(({ parameter }) => parameter),
  ];
}

/** What SS3's phases leave at the end of a fit: which parameters are estimated, and the weights then in force. */
export class Phases {
  /** How much later than written each phase comes. */
  private readonly delay: number;
  private readonly final: number;

  constructor(private readonly model: Model) {
    const { data, control, forecast } = model;
    this.delay = control.startsFromDepletion ? 1 : 0;
    const { early, main, late } = control.recruitment.deviations;
    const periods = [early, main, late].filter(({ values }) => values.length > 0);
    const deviations = allParameters(model).flatMap((parameter) => parameter.deviations ?? []);
    const rates = control.fishing.rates.filter(({ phase }) => phase < hybridPhase);
    const phases = [...allLines(model), ...periods, ...deviations, ...control.selectivity.grids, ...rates]
      .map(({ phase }) => phase)
      .filter((phase) => this.estimates(phase));
    const forecastsLast =
      late.phase === 0 && late.values.length > 0 && forecast.lastYear > data.lastYear && this.estimatesAny;
    this.final = phases.reduce((last, phase) => Math.max(last, phase + this.delay), 1) + (forecastsLast ? 1 : 0);
  }

  get estimatesAny(): boolean {
    return this.model.starter.lastPhase.value > 0;
  }

  /** The phase after all the others, in which SS3 estimates late recruitment unless told otherwise. */
  get last(): number {
    return Math.max(1, this.final - this.delay);
  }

  estimates(phase: number): boolean {
    return phase > 0 && phase + this.delay <= this.model.starter.lastPhase.value;
  }

  /** The weight on a part of the likelihood in the last phase. */
  lambda(component: Component, { fleet, sizeMethod }: { fleet?: number; sizeMethod?: number } = {}): number {
    const inForce = this.model.control.lambdas.findLast(
      (row) =>
        row.component === component &&
        row.phase <= this.final &&
        row.fleet === (fleet ?? row.fleet) &&
        row.sizeMethod === (sizeMethod ?? row.sizeMethod),
    );
    return inForce?.value ?? 1;
  }
}
