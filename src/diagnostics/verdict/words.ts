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

/** A status for a table. One that rests on a failed check is not stated as a fact. */
export function statusCell(answer: boolean, { sound }: AdviceVerdict): string {
  const word = answer ? 'yes' : 'no';
  return sound ? word : `in doubt (${word})`;
}
