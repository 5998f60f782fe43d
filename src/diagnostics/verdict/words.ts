import { checkTitles, type AdviceVerdict } from './checks.js';

/** The verdict as every command and page words it: a heading, and the failures or else the checks that were not made. */
export function verdictInWords({ sound, checks }: AdviceVerdict): { heading: string; lines: string[] } {
  if (!sound) {
    const lines = checks.flatMap(({ outcome, finding }) => (outcome === 'failed' ? finding : []));
    return { heading: 'This fit cannot bear advice', lines };
  }
  const pending = checks.flatMap(({ name, outcome }) => (outcome === 'not-run' ? checkTitles[name].toLowerCase() : []));
  return {
    heading: 'No check speaks against advice from this fit',
    lines: pending.length > 0 ? [`Not checked: ${pending.join(', ')}.`] : [],
  };
}
