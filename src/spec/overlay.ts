/** Settings that replace one another whole. */
const indivisible = new Set(['shares', 'f', 'scenarios', 'relativeF', 'controlRule']);

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Settings with others laid over them, key by key. */
export function overlay<Settings extends object>(base: Settings, changes: Partial<Settings> = {}): Settings {
  const under = base as Record<string, unknown>;
  const changed = Object.entries(changes).flatMap(([key, value]) => {
    const old = under[key];
    if (value === undefined) return [];
    return [[key, isMapping(value) && isMapping(old) && !indivisible.has(key) ? overlay(old, value) : value]];
  });
  return { ...base, ...Object.fromEntries(changed) };
}
