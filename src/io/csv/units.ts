import { fishPerUnit, tonnesPerUnit } from '../../spec/structure.js';

/** A unit of catch that is not the model's own: so many tonnes, or so many fish. */
export interface CatchUnit {
  unit: 'weight' | 'numbers';
  size: number;
}

const multiples: [string, number][] = [
  ['(?:x ?)?(?:thousands?|1[ ,]?000s?|000s?)', fishPerUnit.thousands],
  ['millions?', fishPerUnit.millions],
];

const bases: [string, CatchUnit][] = [
  ['lbs?|pounds?', { unit: 'weight', size: tonnesPerUnit.lb }],
  ['klbs?', { unit: 'weight', size: 1000 * tonnesPerUnit.lb }],
  ['kgs?|kilograms?', { unit: 'weight', size: tonnesPerUnit.kg }],
  ['t|mt|tonnes?|metric tons?', { unit: 'weight', size: 1 }],
  ['(?:numbers? of )?fish', { unit: 'numbers', size: 1 }],
];

/** `lb`, `1000 lb`, `thousands of pounds`, `mt`, `fish`, `numbers in thousands`, perhaps of whole weight. */
export function catchUnitOf(text: string): CatchUnit | undefined {
  const words = text
    .toLowerCase()
    .replace(/['’.]/g, '')
    .replace(/[\s_()-]+|,(?!\d)/g, ' ')
    .replace(/ (ww|whole weight) ?$/, '')
    .replace(/ +/g, ' ')
    .trim();
  const is = (pattern: string): boolean => new RegExp(`^(?:weight )?(?:in )?(?:${pattern})$`).test(words);
  for (const [base, { unit, size }] of bases) {
    if (is(base)) return { unit, size };
    const counted = unit === 'numbers' ? `(?:${base}|numbers?)` : `(?:${base})`;
    const multiple = multiples.find(([many]) => is(`${many} ?(?:of )?${counted}|${counted} (?:in )?${many}`));
    if (multiple) return { unit, size: size * multiple[1] };
  }
  return undefined;
}

export const catchUnitChoices = 'lb, 1000 lb, kg, tonnes, fish or 1000 fish';
