import { InputError } from '../../spec/problems.js';

interface Range {
  min: number;
  max: number;
  fractional?: boolean;
}

/** What each number among the options of a batch may be, on the command line and in the library alike. */
export const ranges = {
  workers: { min: 1, max: 1000 },
  seed: { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER },
  n: { min: 1, max: 100_000 },
  starts: { min: 1, max: 100_000 },
  fraction: { min: 0, max: 2, fractional: true },
  peels: { min: 1, max: 1000 },
  points: { min: 2, max: 1000 },
  passes: { min: 1, max: 20 },
  chains: { min: 1, max: 1000 },
  warmup: { min: 10, max: 100_000 },
  draws: { min: 4, max: 100_000 },
  targetAcceptance: { min: 0.5, max: 0.999, fractional: true },
  maxDepth: { min: 1, max: 15 },
} satisfies Record<string, Range>;

export function checkRanges(options: Partial<Record<keyof typeof ranges, number>>): void {
  const problems = Object.entries<Range>(ranges).flatMap(([name, { min, max, fractional }]) => {
    const value = options[name as keyof typeof ranges];
    if (value === undefined || (value >= min && value <= max && (fractional || Number.isInteger(value)))) return [];
    return { message: `${name} is ${value}, and must be a ${fractional ? '' : 'whole '}number from ${min} to ${max}.` };
  });
  if (problems.length > 0) throw new InputError(problems);
}
