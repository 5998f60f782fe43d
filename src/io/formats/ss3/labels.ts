import { range } from '../../../numerics/lists.js';
import { options } from './options/index.js';
import type { Biology } from './parse/biology.js';
import type { Catchability } from './parse/fishing.js';
import type { Deviations, Parameter, ParameterLine } from './parse/parameters.js';
import type { Selectivity } from './parse/selectivity.js';
import type { ParsedFiles } from './values/groups.js';

// The names that SS3 gives its parameters in Report.sso and control.ss_new.
const words = (text: string): string[] => text.split(' ');
const numbered = (count: number, label: (number: number) => string): string[] => range(1, count).map(label);

const growthLabels = {
  vonBertalanffy: 'L_at_Amin L_at_Amax VonBert_K',
  richards: 'L_at_Amin L_at_Amax VonBert_K Richards',
  kRising: 'L_at_Amin L_at_Amax VonBert_K_young',
  kFalling: 'L_at_Amin L_at_Amax VonBert_K_old',
  kEach: 'L_at_Amin L_at_Amax VonBert_K_old',
  cessation: 'L_at_Age0 Linf rmax Cessation',
};

const fecundityLabels = {
  perWeight: 'Eggs/kg_inter Eggs/kg_slope_wt',
  lengthPower: 'Eggs_scalar Eggs_exp_len',
  weightPower: 'Eggs_scalar Eggs_exp_wt',
  lengthLinear: 'Eggs_intercept Eggs_slope_len',
  weightLinear: 'Eggs_intercept Eggs_slope_Wt',
};

const curveLabels = {
  ricker: 'Ricker_beta',
  bevertonHolt: 'BH_steep',
  constant: 'SCAA_null',
  hockeyStick: 'hockey_infl hockey_min_R',
  flatTop: 'BH_flat_steep',
  survival: 'surv_zfrac surv_Beta',
  shepherd: 'steepness Shepherd_c',
  rickerPower: 'RkrPower_steep RkrPower_gamma',
  bevertonHoltAlphaBeta: 'BH_steep_derived BH_ln(alpha) BH_ln(beta)',
};

const seasonalLabels: Record<string, string> = {
  ...{ femaleCoefficient: 'F-WL1', femaleExponent: 'F-WL2', maturityMidpoint: 'F-Mat1', maturitySlope: 'F-Mat1' },
  ...{ fecundityIntercept: 'F-Fec1', fecunditySlope: 'F-Fec1', maleCoefficient: 'M-WL1', maleExponent: 'M-WL2' },
  ...{ length1: 'L1', k: 'VBK' },
};

const extraLabels: Partial<Record<Catchability['link'], string>> = {
  power: 'power',
  scaledMirror: 'mirror_scale',
  offset: 'offset',
  offsetAndPower: 'offset power',
};

const blockLabels = { multiply: 'mult', add: 'add', replace: 'repl', step: 'delta' };
const trendLabels = {
  offsets: 'Final_LogstOffset Infl_LogstOffset Width_yrs_',
  direct: 'Final_direct_ Infl_yr_ Width_yr_',
  fractions: 'Final_frac_ Infl_frac_ Width_yr_',
};
const environmentLabels = {
  multiply: 'mult',
  add: 'add',
  addWithinBounds: 'add_constr',
  logistic: 'offset lgst_slope',
};
const deviationLabels = words('mult add rwalk _MR_rwalk _MR_rwalk_bnd _MR_rwalk_pen');

/** Some lines, and the label of each. */
type Labelled = [lines: (ParameterLine | undefined)[], labels: string[]];

function ofMorphs({ morphs, mortality, growth, reproduction }: Biology): Labelled[] {
  const ofMortality = {
    breakpoints: numbered(mortality.parameterCount, (number) => `NatM_break_${number}_`),
    lorenzen: ['NatM_Lorenzen_'],
    lorenzenMean: ['NatM_Lorenzen_average'],
    maturityLinked: words('juv power infl mature L50 slope').map((word) => `NatM_${word}_`),
  }[mortality.form as string] ?? ['NatM_uniform_'];
  const spread = growth.spread.startsWith('cv')
    ? 'CV_young CV_old'
    : growth.spread.startsWith('sd')
      ? 'SD_young SD_old'
      : 'lnSD_young LnSD_old';
  return morphs.flatMap((patterns, sex) =>
    patterns.flatMap((morph, pattern): Labelled[] => {
      const owner = `${sex ? 'Mal' : 'Fem'}_GP_${pattern + 1}`;
      const own = (labels: string) => words(labels).map((label) => `${label}_${owner}`);
      const byAge = growth.kAges.map((age) => `Age_K_${growth.form === 'kEach' ? 'each' : 'mult'}_${owner}_a_${age}`);
      return [
        [morph.mortality, ofMortality.map((label) => label + owner)],
        [morph.growth, [...own(growthLabels[growth.form]), ...byAge]],
        [morph.spread, own(spread)],
        [morph.weight, own('Wtlen_1 Wtlen_2')],
        [morph.maturity, own('Mat50% Mat_slope')],
        [morph.fecundity, own(fecundityLabels[reproduction.fecundity])],
      ];
    }),
  );
}

function ofBiology({ control: { biology, structure }, data }: ParsedFiles): Labelled[] {
  const { patterns, settlements, settlementTimes, movements, distribution } = structure;
  const months = settlementTimes.map(({ month }) => `month_${Math.trunc(month)}`);
  const shares =
    distribution === 'mainEffects'
      ? [
          ...numbered(patterns, (number) => `GP_${number}`),
          ...numbered(data.areas, (number) => `Area_${number}`),
          ...months,
        ]
      : settlements.map(({ pattern, area, time }) => `GP_${pattern + 1}_area_${area + 1}_${months[time]}`);
  const seasons = data.seasonMonths.length;
  return [
    ...ofMorphs(biology),
    [biology.sexChange?.parameters ?? [], words('Herm_Infl_age Herm_stdev Herm_asymptote')],
    [biology.recruitShares, shares.map((label) => `RecrDist_${label}`)],
    [[biology.cohortGrowth, biology.platoonRatio], words('CohortGrowDev Platoon_SD_Ratio')],
    ...movements.map(({ season, pattern, from, to }, index): Labelled => [
      biology.movement[index],
      ['A', 'B'].map((age) => `MoveParm_${age}_seas_${season + 1}_GP_${pattern + 1}from_${from + 1}to_${to + 1}`),
    ]),
    [biology.ageingError, numbered(7, (number) => `AgeKeyParm${number}`)],
    ...[...biology.catchMultipliers].map(([fleet, line]): Labelled => [
      [line],
      [`Catch_Mult:_${fleet + 1}_${data.fleets[fleet].name}`],
    ]),
    [biology.fractionFemale, numbered(patterns, (number) => `FracFemale_GP_${number}`)],
    ...[...biology.predation.values()].map((lines, index): Labelled => [
      lines,
      [`M2_pred${index + 1}`, ...numbered(seasons, (season) => `M2_pred${index + 1}_s${season}`)],
    ]),
    ...Object.entries(biology.seasonalEffects).map(([effect, lines]): Labelled => [
      lines,
      numbered(seasons, (season) => `${seasonalLabels[effect]}_seas_${season}`),
    ]),
  ];
}

function ofCurve({ pattern, curve, special }: Selectivity<string>, axis: 'Size' | 'Age'): string[] {
  const ofSpline = [
    ...words('Code GradLo GradHi'),
    ...['Knot', 'Val'].flatMap((part) => numbered(special, (knot) => `${part}_${knot}`)),
  ];
  const scaling = pattern.startsWith('scaled')
    ? ['Lo', 'Hi'].map((end) => `Scale${axis === 'Age' ? 'Age' : 'Bin'}${end}`)
    : [];
  if (/spline/i.test(pattern)) return [...scaling, ...ofSpline].map((part) => `${axis}Spline_${part}`);
  if (pattern === 'doubleNormal' || pattern === 'oldDoubleNormal')
    return words('peak top_logit ascend_se descend_se start_logit end_logit').map((part) => `${axis}_DblN_${part}`);
  if (pattern === 'logistic') return [`${axis}_inflection`, `${axis}_95%width`];
  if (pattern === 'range')
    return words(axis === 'Age' ? 'minage@sel=1 maxage@sel=1' : 'SizeSel=1_BinLo SizeSel=1_BinHi');
  return [...scaling, ...numbered(curve.length, (number) => `P${number}`)].map((part) => `${axis}Sel_${part}`);
}

function ofSelectivity(setup: Selectivity<string>, axis: 'Size' | 'Age', fleet: number, name: string): Labelled[] {
  const own = (labels: string[]) =>
    labels.map((label) => (label.startsWith('AgeSpline') ? `${label}_${name}_${fleet}` : `${label}_${name}(${fleet})`));
  const parts = (prefix: string, labels: string) =>
    own(words(labels).map((label) => `${prefix}_${axis === 'Age' ? 'A' : 'L'}_${label}`));
  const sex = setup.sexOffset.startsWith('male') ? 'Male' : 'Fem';
  const offsets = setup.sexOffset.endsWith('Dogleg')
    ? words('MaleDogleg MaleatZero MaleatDogleg MaleatMaxage')
    : words(setup.offsets.length === 3 ? 'Infl Slope Scale' : 'Peak Ascend Descend Final Scale').map(
        (part) => `${sex}_${part}`,
      );
  return [
    [setup.curve, own(ofCurve(setup, axis))],
    [setup.retention, parts('Retain', 'infl width asymptote_logit maleoffset dome_infl dome_width dome_maleoffset')],
    [setup.releaseMortality, parts('DiscMort', 'infl width level_old male_offset')],
    [
      setup.offsets,
      axis === 'Age'
        ? offsets.map((part) => `AgeSel_${fleet}${part}_${name}`)
        : own(offsets.map((part) => `SzSel_${part}`)),
    ],
  ];
}

function ofFleets({ control: { catchability, selectivity, fishing }, data }: ParsedFiles): Labelled[] {
  const setups = [data.lengths.setups.flat(), data.ages.setups, data.sizeMethods.map(({ setup }) => setup)];
  const dispersions = numbered(selectivity.dispersions.length, (number) => {
    const kind = setups.findIndex((some) => some.some(({ parameter }) => parameter === number));
    const isLinear = setups[kind].find(({ parameter }) => parameter === number)!.distribution === 'dirichletLinear';
    return `ln(DM_${isLinear ? 'theta' : 'beta'})_${['Len', 'Age', 'Sz'][kind]}_P${number}`;
  });
  return [
    ...fishing.initial.map(({ catch: { season, fleet }, parameter }): Labelled => [
      [parameter],
      [`InitF_seas_${season + 1}_flt_${fleet + 1}${data.fleets[fleet].name}`],
    ]),
    ...[...catchability.byFleet].map(([fleet, { base, extra, addedSd, link }]): Labelled => {
      const first = data.indices.setups.get(fleet)?.distribution === 'normal' ? 'Q_base' : 'LnQ_base';
      const labels = [first, 'Q_extraSD', ...words(extraLabels[link] ?? '').map((label) => `Q_${label}`)];
      return [[base, addedSd, ...extra], labels.map((label) => `${label}_${data.fleets[fleet].name}(${fleet + 1})`)];
    }),
    ...data.fleets.flatMap(({ name }, fleet) => [
      ...ofSelectivity(selectivity.length[fleet], 'Size', fleet + 1, name),
      ...ofSelectivity(selectivity.age[fleet], 'Age', fleet + 1, name),
    ]),
    [selectivity.dispersions, dispersions],
  ];
}

function ofChanges({ blocks, trend, environment, deviations }: Parameter, label: string): Labelled[] {
  return [
    blocks && [
      blocks.lines,
      blocks.years.map(([from]) => `${label}_BLK${blocks.design ?? ''}${blockLabels[blocks.form]}_${from}`),
    ],
    trend && [trend.lines, words(trendLabels[trend.form]).map((part) => `${label}_Trend${part}`)],
    environment && [
      environment.lines,
      words(environmentLabels[environment.link]).map((part) => `${label}_ENV_${part}`),
    ],
    deviations && [deviations.lines, [`${label}_dev_se`, `${label}_dev_autocorr`]],
  ].filter((part) => part !== undefined) as Labelled[];
}

/** What stands between a parameter's label and the year in those of its deviations. */
export function deviationLabel({ link }: Deviations): string {
  return `_DEV${deviationLabels[(options.control.deviationLink.codes[link].code % 10) - 1]}_`;
}

/** The labels of a period of recruitment deviations. Those before the first year go by age. */
export function periodLabels(
  kind: 'early' | 'main' | 'late' | 'forecast',
  startsEarly: boolean,
): { label: string; initialLabel?: string } {
  const name = { early: 'Early', main: 'Main', late: 'Late', forecast: undefined }[kind];
  if (!name) return { label: 'ForeRecr_{year}' };
  return { label: `${name}_RecrDev_{year}`, initialLabel: startsEarly ? `${name}_InitAge_{age}` : undefined };
}

/** The label of each parameter line. */
export function labelsOf(files: ParsedFiles): Map<ParameterLine, string> {
  const { recruitment, tags } = files.control;
  const { cycle } = recruitment.deviations;
  const logR0 = recruitment.curve === 'bevertonHoltAlphaBeta' ? 'LN(R0)_derived' : 'LN(R0)';
  const ofTags = words('loss_init loss_chronic overdispersion report_fleet: rpt_decay_fleet:');
  const entriesOf = (parts: Labelled[]) =>
    parts.flatMap(([lines, labels]) =>
      lines.flatMap((line, index) => (line && labels[index] ? [[line, labels[index]] as const] : [])),
    );
  const entries = entriesOf([
    ...ofBiology(files),
    [
      recruitment.parameters,
      words(`${logR0} ${curveLabels[recruitment.curve]} sigmaR regime autocorr`).map((label) => `SR_${label}`),
    ],
    [cycle, numbered(cycle.length, (number) => `RecrDev_Cycle_${number}`)],
    ...ofFleets(files),
    ...Object.values(tags).map((lines, kind): Labelled => [
      lines,
      numbered(lines.length, (number) => `TG_${ofTags[kind]}_${number}`),
    ]),
  ]);
  return new Map([...entries, ...entriesOf(entries.flatMap(([line, label]) => ofChanges(line, label)))]);
}
