/** The conventions of councils, as settings that are laid over a model's own. */
import { latestShares, type AdviceSettings, type FleetRule, type ProjectionSettings } from '../../spec/advice.js';
import { overlay } from '../../spec/overlay.js';
import type { Spec } from '../../spec/spec.js';

export interface Preset {
  /** Whose conventions they are. */
  title: string;
  /** Laid over the model's own. */
  settings: AdviceSettings;
  /** Laid under the model's own: what differs from stock to stock, for a model that does not say. */
  defaults?(spec: Spec): AdviceSettings;
  /** For a model that has no rule for the ABC. */
  acceptableCatch?: ProjectionSettings['acceptableCatch'];
  /** Whether bycatch fleets are held and left out of the yield. */
  holdsBycatch: boolean;
  /** Whether the benchmarks are the end of a long projection, and so have its allocation, gear and settlement. */
  followsProjection: boolean;
}

export const presets = {
  /** As in the Southeast Fisheries Science Center's SFD-AllocationForecasting. */
  gulf: {
    title: 'the Gulf Council',
    settings: {
      referencePoints: { yield: { quantity: 'landings' }, status: { mean: 'geometric' } },
      projections: { overfishingLimit: 'reportedF', rescaleCatches: false },
    },
    acceptableCatch: { fractionOfF: 0.75 },
    holdsBycatch: true,
    followsProjection: true,
  },
  /** As in the council's assessments in the Beaufort Assessment Model. */
  'south-atlantic': {
    title: 'the South Atlantic Council',
    settings: {
      referencePoints: {
        fishingMortality: 'apical',
        effortMean: 'geometric',
        yield: { quantity: 'landings' },
        status: { mean: 'geometric' },
      },
      projections: { rescaleCatches: false },
    },
    defaults: ({ fleets }) => ({
      referencePoints: {
        fleets: Object.fromEntries(
          Object.entries(fleets).flatMap(([name, { type }]) =>
            type === 'bycatch' ? [[name, { role: 'scaled' }]] : [],
          ),
        ),
        sprRecruits: { from: 'mean' },
        status: { minimumStockSize: '1-M-capped' },
      },
    }),
    holdsBycatch: false,
    followsProjection: false,
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof presets;
export const presetNames = Object.keys(presets) as PresetName[];

/**
 * A bycatch fleet whose F the forecast gives year after year is held at that F, in place of those entries, so that the
 * benchmarks have it too and a change of effort can act on it.
 */
function withBycatchHeld(spec: Spec, settings: AdviceSettings): AdviceSettings {
  let { known } = settings.projections ?? {};
  const fleets: Record<string, FleetRule> = { ...settings.referencePoints?.fleets };
  for (const [name, { type }] of Object.entries(spec.fleets)) {
    if (type !== 'bycatch' || fleets[name]?.role === 'removed') continue;
    fleets[name] = { ...fleets[name], role: 'held', inYield: false };
    const own = (known ?? []).filter(({ fleet }) => fleet === name).sort((one, other) => one.year - other.year);
    const f = own.at(-1)?.f;
    const steady = own.slice(own.findLastIndex((entry) => entry.f !== f || entry.season !== undefined) + 1);
    if (f === undefined || steady.length < 5) continue;
    fleets[name] = { ...fleets[name], f, years: undefined, multiplier: undefined };
    known = known?.filter((entry) => !steady.includes(entry));
  }
  return { referencePoints: { ...settings.referencePoints, fleets }, projections: { ...settings.projections, known } };
}

/** The projection's allocation is taken out, for `withAllocation` to put back unless the user gives another. */
function followingProjection({ referencePoints = {}, projections = {} }: AdviceSettings): AdviceSettings {
  const own = Object.entries(projections.years ?? {}).filter(
    ([key, years]) => years !== 'projected' && key !== 'naturalMortality',
  );
  return {
    referencePoints: overlay(referencePoints, {
      years: Object.fromEntries(own),
      rescaleCurve: projections.rescaleCurve,
    }),
    projections: {
      ...projections,
      shares: undefined,
      years: Object.fromEntries(
        Object.entries(projections.years ?? {}).filter(([key]) => !own.some(([moved]) => moved === key)),
      ),
    },
  };
}

/** A model's settings under a preset, before the user's own changes. */
export function underPreset(spec: Spec, preset: Preset): AdviceSettings {
  const { referencePoints, projections } = spec;
  const acceptableCatch = projections?.acceptableCatch ?? preset.acceptableCatch;
  const laid = overlay<AdviceSettings>(
    overlay(preset.defaults?.(spec) ?? {}, { referencePoints, projections: { ...projections, acceptableCatch } }),
    preset.settings,
  );
  const held = preset.holdsBycatch ? withBycatchHeld(spec, laid) : laid;
  return preset.followsProjection ? followingProjection(held) : held;
}

/** After the user's changes: the model's last allocation, in the benchmarks and in every year, unless they gave one. */
export function withAllocation<Settings extends AdviceSettings>(
  spec: Spec,
  preset: Preset,
  settings: Settings,
): Settings {
  if (!preset.followsProjection || settings.referencePoints?.shares) return settings;
  const shares = latestShares({ ...settings.projections, shares: spec.projections?.shares });
  return { ...settings, referencePoints: { ...settings.referencePoints, shares } };
}
