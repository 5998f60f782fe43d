import type { Model } from '../model/model.js';
import { numberAt } from '../model/parameters/numbers.js';
import { scopeOf } from '../model/parameters/scope.js';
import { remember } from '../numerics/lists.js';
import type { ProjectionSettings, ReferencePointSettings } from '../spec/advice.js';
import { requireAdvisable } from '../spec/checks/advice/advice.js';
import { overlay } from '../spec/overlay.js';
import { InputError, suggest } from '../spec/problems.js';
import { constant, knownValues } from '../tensor/index.js';
import { basisOf, lastYears, type Basis } from './basis.js';
import { effortFrom, timesByFishery, type Effort } from './effort.js';
import { EffortResponse } from './reference-points/effort-response.js';
import { compileEquilibrium, graphKey, type EquilibriumGraph } from './reference-points/compiled-equilibrium.js';
import type { CurveAdjustment } from './future.js';
import { compileDigest, type FitDigest } from './fit-digest.js';
import { rowsOf } from './reference-points/derivatives.js';

export interface AdviceOptions {
  /** In place of the model's own. */
  referencePoints?: ReferencePointSettings;
  projections?: ProjectionSettings;
  adjustCurves?: CurveAdjustment;
}

/** The model's own basis, with the effort that projections have in its place. */
function projectedBasis(
  model: Model,
  settings: ReferencePointSettings,
  { years, relativeF }: ProjectionSettings,
): Basis {
  const basis = basisOf(model, overlay(settings, { years: { effort: years?.effort } }));
  const parts = basis.parts.map((part, fishery) =>
    relativeF && part.role === 'scaled' ? { ...part, f: relativeF[model.fisheries[fishery].name] ?? 0 } : part,
  );
  return { ...basis, parts };
}

/** What a scenario's own benchmarks are solved under. */
export interface Management {
  /** The model's own, with the scenario's regulations and shares. */
  basis: Basis;
  /** On each fishery's recent effort. */
  multipliers: number[];
}

/** A model's advice, compiled once for any number of parameter vectors. */
export class Advisor {
  /** Its `reporting` has the F of the advice. */
  readonly model: Model;
  /** Whether that F is the fit's own. */
  readonly hasReportedF: boolean;
  readonly referencePoints: ReferencePointSettings;
  readonly projections: ProjectionSettings;
  readonly adjustCurves?: CurveAdjustment;
  readonly basis: Basis;
  readonly projectedBasis: Basis;
  readonly alternatives: Map<string, Basis>;
  /** All of those three, as the past lists their efforts. */
  readonly bases: Basis[];
  readonly statusYears: { from: number; to: number };
  private readonly digestAt: ReturnType<typeof compileDigest>;
  private readonly graphs = new Map<Basis, EquilibriumGraph>();
  private readonly compiled = new Map<string, EquilibriumGraph>();

  constructor(fitted: Model, options: AdviceOptions = {}) {
    const { spec } = fitted;
    const settings = options.referencePoints ?? spec.referencePoints ?? {};
    requireAdvisable(spec, { referencePoints: settings, projections: options.projections });
    const { fishingMortality = spec.reporting.fishingMortality } = settings;
    this.hasReportedF = fishingMortality === spec.reporting.fishingMortality;
    const reporting = { fishingMortality, summaryAge: spec.reporting.summaryAge };
    const ages = fishingMortality === 'apical' ? undefined : spec.reporting.ages;
    const model = this.hasReportedF ? fitted : { ...fitted, spec: { ...spec, reporting: { ...reporting, ages } } };
    this.model = model;
    this.referencePoints = settings;
    this.projections = options.projections ?? {};
    this.adjustCurves = options.adjustCurves;
    this.basis = basisOf(model, settings);
    this.projectedBasis = projectedBasis(model, settings, this.projections);
    const others = Object.entries(settings.alternatives ?? {});
    this.alternatives = new Map(others.map(([name, other]) => [name, basisOf(model, overlay(settings, other))]));
    this.bases = [this.basis, this.projectedBasis, ...this.alternatives.values()];
    this.statusYears = settings.status?.years ?? lastYears(model, 3);
    this.digestAt = compileDigest(model, this);
  }

  graphOf(basis: Basis): EquilibriumGraph {
    return remember(this.graphs, basis, () => ({
      ...remember(this.compiled, graphKey(basis), () => compileEquilibrium(this.model, basis, this.adjustCurves)),
      basis,
    }));
  }

  /**
   * `values` are on their natural scale. `near` has like values, and its solutions start the searches. `observed`
   * stands in for the model's data, which matter where F is solved from the catch.
   */
  at(values: ArrayLike<number>, { near, observed }: { near?: Assessment; observed?: Float64Array } = {}): Assessment {
    const own = Float64Array.from(values);
    return new Assessment(this, { values: own, digest: this.digestAt(own, observed ?? this.model.observed), near });
  }
}

/** A model's past and its equilibria at one vector of parameters. */
export class Assessment {
  readonly values: Float64Array;
  readonly digest: FitDigest;
  /** What its benchmarks stand on, if not the model's own settings. */
  readonly management?: Management;
  private readonly near?: Assessment;
  private readonly managed = new Map<Management, Assessment>();
  private readonly known = new Map<Basis, EffortResponse>();

  constructor(
    readonly advisor: Advisor,
    given: { values: Float64Array; digest: FitDigest; near?: Assessment; management?: Management },
  ) {
    ({ values: this.values, digest: this.digest, near: this.near, management: this.management } = given);
  }

  /** The same past, with benchmarks that are solved under other management. */
  under(management?: Management): Assessment {
    if (!management) return this;
    const { advisor, values, digest, near } = this;
    return remember(
      this.managed,
      management,
      () => new Assessment(advisor, { values, digest, management, near: near?.under(management) }),
    );
  }

  isFinite(): boolean {
    const { recent, record } = this.digest;
    return recent.values.every(Number.isFinite) && record.all('population').every(Number.isFinite);
  }

  /** The value of an entry of the model's `parameters`. */
  parameter(name: string): number {
    const { model } = this.advisor;
    const value = numberAt(scopeOf(model, constant(this.values)), model.spec.parameters?.[name] ?? NaN);
    return typeof value === 'number' ? value : (knownValues(value)?.[0] ?? NaN);
  }

  /** Of the model's own basis, or of a named alternative. */
  equilibria(alternative?: string): EffortResponse {
    const { advisor, values } = this;
    const basis = alternative === undefined ? advisor.basis : advisor.alternatives.get(alternative);
    if (!basis) {
      const names = [...advisor.alternatives.keys()];
      throw new InputError(`"${alternative}" is not an alternative.${suggest(alternative ?? '', names)}`);
    }
    return remember(this.known, basis, () => {
      const management = alternative === undefined ? this.management : undefined;
      const recent = this.effortOf(basis);
      const effort = management ? { ...recent, rates: timesByFishery(recent.rates, management.multipliers) } : recent;
      const given = { values, effort, near: this.near?.equilibria(alternative) };
      return new EffortResponse(advisor.graphOf(management?.basis ?? basis), given);
    });
  }

  effortOf(basis: Basis): Effort {
    return effortFrom(this.advisor.model, basis, this.digest.recent.values.subarray(...this.effortPlaces(basis)));
  }

  /** The derivatives of a basis's recent effort and of its `recruits`, [cell][parameter]. */
  effortRows(basis: Basis): Float64Array[] {
    return rowsOf(this.digest.jacobian(), this.values.length).slice(...this.effortPlaces(basis));
  }

  private effortPlaces(basis: Basis): [number, number] {
    const { start, end } = this.digest.recent.places.efforts;
    const { bases } = this.advisor;
    const cells = (end - start) / bases.length;
    return [start + bases.indexOf(basis) * cells, start + (bases.indexOf(basis) + 1) * cells];
  }
}
