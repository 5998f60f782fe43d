import { groupBy, range } from '../../../../../../numerics/lists.js';
import type { CompositionSettings, SizeSettings } from '../../../../../../spec/observation.js';
import { stocksOf } from '../../../../../../spec/structure.js';
import type { Row } from '../../../../../../spec/tables.js';
import type { AgeData, CompositionSetup, LengthData, Sample, SizeMethod } from '../../../parse/compositions.js';
import { binOf } from '../fleets/curve-lines.js';
import { isCurve, partsBySex } from '../fleets/selectivity.js';
import { NumberedLines } from '../lines.js';
import { place, Restating, tidy } from '../restating.js';
import { restateAgeingErrors } from './ageing-errors.js';
import { restateSizesAtAge } from './measurements.js';
import { Dating, partitionOf, sexOf } from './rows.js';

type CompositionRow = Row<'lengthCompositions'>;

/** SS3 takes the logarithm of every proportion. This constant changes no objective in the digits that it prints. */
export const leastConstant = 1e-14;

/** The population's length bins. Where nothing depends on length, SS3 still needs some. */
export function populationBinsOf({ model }: Restating): number[] {
  const { lengthEdges: edges } = model.layout;
  return edges.length > 0 ? edges : range(1, 20).map((bin) => 5 * bin);
}

/** Restates the compositions. SS3 numbers their Dirichlet-multinomial parameters by lengths, then ages, then sizes. */
export class Compositions {
  readonly dispersions: NumberedLines;

  constructor(
    private readonly source: Restating,
    private readonly dating: Dating,
  ) {
    this.dispersions = new NumberedLines(source);
  }

  setupOf(settings: CompositionSettings = {}): CompositionSetup {
    const { distribution, logTheta, logConcentration } = settings;
    if (distribution === 'logistic-normal' || distribution === 'robust')
      this.source.refuse(settings, 'distribution', 'it is multinomial or Dirichlet-multinomial');
    if (settings.plusGroup === false) this.source.refuse(settings, 'plusGroup');
    const dispersion = distribution === 'dirichlet-multinomial' ? (logTheta ?? logConcentration ?? 0) : undefined;
    return {
      place,
      tailCompression: settings.tailCompression ?? -1,
      addedConstant: settings.addedConstant || leastConstant,
      combinedSexBins: settings.pooledGroupBins ?? 0,
      compressedBins: settings.pooledLastBins ?? 0,
      distribution:
        dispersion === undefined
          ? 'multinomial'
          : logConcentration === undefined
            ? 'dirichletLinear'
            : 'dirichletSaturating',
      parameter: dispersion === undefined ? 0 : this.dispersions.numberOf(dispersion),
      minSampleSize: settings.minimumSampleSize || 0.001,
    };
  }

  /** In a super-period, `multiplier` is what SS3 multiplies the shares by. */
  private samplesOf(row: CompositionRow, multiplier = 1): Sample[] {
    const { source } = this;
    const { groups, bins, counts } = row;
    const told = groups?.map((group) => sexOf(source, row, group));
    const countsOf = (index: number) =>
      index < 0 ? bins.map(() => 0) : counts.slice(index * bins.length, (index + 1) * bins.length);
    const hasMales = stocksOf(source.spec, 'male').length > 0;
    const values = [
      ...countsOf(told?.indexOf('female') ?? 0),
      ...(hasMales ? countsOf(told?.indexOf('male') ?? -1) : []),
    ];
    const sexes = !told || !hasMales ? 'combined' : told.length > 1 ? 'both' : told[0];
    return this.dating.rowsOf(row).map(({ share, ...observation }) => ({
      ...{ ...observation, sexes, values, partition: partitionOf(source, row) },
      sampleSize: share === undefined ? row.sampleSize : tidy(share / multiplier),
    }));
  }

  /** Notes a fleet's lambda and variance adjustment, and gives the latter. */
  private weigh(kind: 'lengths' | 'ages', fleet: number, parts: CompositionSettings[]): void {
    const { source } = this;
    for (const part of parts) if (part.minusGroup === false) source.refuse(part, 'minusGroup');
    source.weigh(
      kind,
      source.shared(parts, 'weight', ({ weight }) => weight),
      { fleet },
    );
    const value = source.shared(parts, 'sampleSizeMultiplier', (part) => part.sampleSizeMultiplier);
    if (value !== undefined) source.adjustments.push({ kind, fleet, value });
  }

  lengths(): LengthData {
    const { source } = this;
    const { spec, fleetNames, model } = source;
    const rows = spec.data.lengthCompositions;
    const setups = Object.values(spec.fleets).map(({ observations }, fleet) => {
      const { byQuantity, ...common } = observations.lengthCompositions ?? {};
      const own = observations.lengthCompositions ?? {};
      const given = (['catch', 'discards', 'landings'] as const).map(
        (quantity) => byQuantity?.[quantity] && { ...common, ...byQuantity[quantity] },
      );
      const parts = given.filter((part) => part !== undefined);
      this.weigh('lengths', fleet, byQuantity ? parts : [own]);
      if (!byQuantity) return Array<CompositionSetup>(3).fill(this.setupOf(own));
      // The least sample size is that of the whole catch, and counts only if its error is multinomial.
      const { minimumSampleSize } = parts[0];
      const whole = minimumSampleSize === undefined ? parts.find((part) => part.distribution) : { minimumSampleSize };
      return given.map((part) => this.setupOf(part ?? whole));
    });
    const populationBins = populationBinsOf(source);
    // Without samples, the first data bin only says where a double normal curve starts.
    const starts = Object.values(spec.fleets).flatMap(({ selectivity }) => partsBySex(source, selectivity, 'length'));
    const start = starts
      .map((part) => (isCurve(part) && part.curve === 'double-normal' ? part.start : undefined))
      .find(Boolean);
    const bins =
      source.shared(rows, 'bins', (row) => row.bins) ??
      populationBins.slice(start ? binOf(source, 'length', start) - 1 : 0);
    const multiplierOf = (fleet: string) =>
      source.adjustments.find((one) => one.kind === 'lengths' && one.fleet === fleetNames.indexOf(fleet))?.value;
    const middle = Math.floor(populationBins.length / 2);
    const binWidth = model.layout.lengthEdges.length > 0 ? populationBins[middle] - populationBins[middle - 1] : 5;
    return {
      populationBins,
      binWidth,
      bins,
      setups,
      rows: rows.flatMap((row) => this.samplesOf(row, multiplierOf(row.fleet))),
    };
  }

  ages({ definitions, definitionOf }: ReturnType<typeof restateAgeingErrors>): AgeData {
    const { source } = this;
    const { spec } = source;
    const fleets = Object.values(spec.fleets).map(({ observations }) => observations);
    const setups = fleets.map(({ ageCompositions: settings = {} }, fleet) => {
      if (settings.byQuantity) source.refuse(settings, 'byQuantity');
      this.weigh('ages', fleet, [settings]);
      return this.setupOf(settings);
    });
    const sized =
      spec.data.sizesAtAge.length > 0
        ? (fleets.find((one) => one.sizesAtAge?.ageBins)?.sizesAtAge?.ageBins ?? source.model.layout.wholeAges)
        : [];
    const bins = source.shared(spec.data.ageCompositions, 'bins', (row) => row.bins) ?? sized;
    const edges = populationBinsOf(source);
    const below = (length: number) => edges.filter((edge) => edge < length).length;
    const rows = spec.data.ageCompositions.flatMap((row) => {
      const { lengthFrom: from, lengthTo: to } = row;
      const isWhole = (from ?? to) === undefined;
      const lengthRange: [number, number] = isWhole ? [-1, -1] : [below(from ?? 0) + 1, below(to ?? Infinity)];
      return this.samplesOf(row).map((sample) => ({
        ...sample,
        lengthRange,
        ageingError: definitionOf(row.ageingError),
      }));
    });
    const sizesAtAge = restateSizesAtAge(source, this.dating, { bins, definitionOf });
    return { bins, ageingErrors: definitions, setups, lengthRangeUnits: 'populationBins', rows, sizesAtAge };
  }

  sizeMethods(): SizeMethod[] {
    const { source } = this;
    const { spec, fleetNames } = source;
    const methods = [...groupBy(spec.data.sizeCompositions, ({ method }) => method)].sort(([a], [b]) =>
      a.localeCompare(b, 'en', { numeric: true }),
    );
    return methods.map(([method, rows], sizeMethod) => {
      const users = [...new Set(rows.map(({ fleet }) => fleet))];
      const settingsOf = (name: string): Partial<SizeSettings> =>
        spec.fleets[name].observations.sizeCompositions?.[method] ?? {};
      for (const name of users) {
        const [settings, fleet] = [settingsOf(name), fleetNames.indexOf(name)];
        for (const key of ['tailCompression', 'pooledLastBins', 'pooledGroupBins'] as const)
          if (settings[key] !== undefined) source.refuse(settings, key);
        source.weigh('sizes', settings.weight, { fleet, sizeMethod });
        const { sampleSizeMultiplier: value } = settings;
        if (value !== undefined) source.adjustments.push({ kind: 'sizes', fleet, value });
      }
      const settings = settingsOf(users[0]);
      return {
        counts: settings.countsOf ?? 'numbers',
        scale: settings.binsOf === 'weight' ? 'kg' : 'cm',
        bins: source.shared(rows, 'bins', (row) => row.bins)!,
        includesSmaller: settings.minusGroup ?? true,
        setup: this.setupOf(settings),
        rows: rows.flatMap((row) => this.samplesOf(row, settingsOf(row.fleet).sampleSizeMultiplier)),
      };
    });
  }
}
