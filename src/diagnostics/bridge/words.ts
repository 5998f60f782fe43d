/** What the console and the report say of a bridge. */
import type { BridgeResult } from './results.js';

export const orderCaution =
  'The parts depend on the order of the steps: each is the effect of one change, given all those above it.';

export function bridgeInWords({ old, new: now, steps, commonYear }: BridgeResult): string {
  const [{ headline }] = steps;
  const moving = steps.find(({ kind }) => kind === 'year');
  const years = `SSB and status are those of ${commonYear}${headline ? `, and the OFL is that of ${headline.limitYear}` : ''}`;
  const until = moving
    ? `, until "${moving.name}". The steps before that look back with all that they know of later years`
    : '';
  return `From ${old.name} to ${now.name}. ${years}${until}.`;
}

/** The benchmarks and the settings that the figures stand on. */
export function groundOf({ old, new: now, steps }: BridgeResult): string {
  const benchmarks = [...new Set(steps.flatMap(({ headline }) => headline?.benchmark ?? []))].join(', and then ');
  const whose = (owner: string, name: string): string => name.replace("the model's", `the ${owner} model's`);
  const last = steps.some(({ kind }) => kind === 'settings')
    ? `, and in the last step under ${whose('new', now.settingsName)}`
    : '';
  return `Status and the OFL stand on ${benchmarks || 'no benchmark'}, under ${whose('old', old.settingsName)}${last}.`;
}
