/** The settings under which reference points and status are BAM's. */
import { range } from '../../../../numerics/lists.js';
import type { ReferencePointSettings } from '../../../../spec/advice.js';
import { geometricMean, isNear, rounded } from './matching.js';
import { yearsWithMean } from './recruitment.js';
import type { Translation } from './translation.js';

/** The number of last years whose mean F stands for the present. */
export function recentYears({ output }: Translation): number {
  const rates = output.series.find(({ name }) => name === 'F.full')?.values ?? [];
  const current = output.scalar('parms', 'Fend.mean');
  return [3, ...range(1, 10)].find((count) => isNear(geometricMean(rates.slice(-count)), current)) ?? 3;
}

export function findBenchmarks(translation: Translation, followsBiology: boolean): ReferencePointSettings {
  const { output, years, numbers } = translation;
  const listed = (name: string | RegExp): number => output.scalar('parms', name) || output.scalar('spr.brps', name);
  const count = recentYears(translation);
  const recent =
    count === 3 ? undefined : { from: years[Math.max(0, years.length - count)], to: years[years.length - 1] };

  const proxy = [...output.columns('parms'), ...output.columns('spr.brps')].find(({ name }) =>
    /^SSB\.F(\d\d|proxy)$/.test(name),
  );
  const point = proxy?.name.slice('SSB.'.length) ?? 'F30';
  const level = listed('SPR.proxy.level') || Number(point.slice(1)) / 100 || 0.3;
  const recruits = listed(`R.${point}`);
  const meanOf = yearsWithMean(
    years,
    numbers.rows.map(([first]) => first),
    recruits,
  );
  const isUnfished = isNear(recruits, listed('R0') * (listed(/biascor/i) || 1));

  const minimum = listed('msst');
  const isOfProxy = minimum === listed(`msst.${point}`) || (Number.isNaN(minimum) && Number.isNaN(listed('SSBmsy')));
  const share =
    isOfProxy || Number.isNaN(minimum) ? listed(`msst.${point}`) / listed(`SSB.${point}`) : minimum / listed('SSBmsy');
  return {
    years: recent && { effort: recent },
    effortMean: 'geometric',
    spr: [...new Set([level, 0.3, 0.4])],
    sprRecruits: isUnfished ? { from: 'unfished' } : { from: 'mean', years: meanOf },
    rescaleCurve: followsBiology || undefined,
    status: {
      reference: isOfProxy ? 'spr' : 'msy',
      minimumStockSize: share > 0 && share <= 1 ? rounded(share, 4) : 0.75,
      years: recent,
      mean: 'geometric',
    },
  };
}
