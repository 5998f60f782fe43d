import { range } from '../../../../numerics/lists.js';
import type { SpecInput } from '../../../../spec/spec.js';
import type { Findings } from '../findings.js';
import type { Model } from '../parse/model.js';
import { Calendar } from './calendar.js';
import { Numbers } from './numbers.js';
import { SpecUnderWay } from './spec-under-way.js';

export type FleetInput = SpecInput['fleets'][string];
export type StockInput = SpecInput['stocks'][string];

/** One platoon of one sex of one growth pattern, which becomes a stock. */
export interface Morph {
  name: string;
  sex: number;
  pattern: number;
  platoon: number;
}

export const sexNames = ['female', 'male'] as const;

/** A parsed model, and what the parts of its translation share. */
export class Context extends SpecUnderWay {
  readonly numbers: Numbers;
  readonly calendar: Calendar;
  readonly morphs: Morph[];
  constructor(model: Model, findings: Findings) {
    super(model, findings);
    this.calendar = new Calendar(model.data);
    this.numbers = new Numbers(this);
    const { patterns, platoons } = model.control.structure;
    const { sexes } = model.data;
    this.morphs = range(0, sexes - 1).flatMap((sex) =>
      range(0, patterns - 1).flatMap((pattern) =>
        platoons.shares.map((_, platoon, all) => {
          const parts = [
            patterns > 1 && `pattern${pattern + 1}`,
            sexes > 1 && sexNames[sex],
            all.length > 1 && `platoon${platoon + 1}`,
          ];
          return { name: parts.filter(Boolean).join('-') || 'stock', sex, pattern, platoon };
        }),
      ),
    );
  }

  habitat(area: number): string {
    return this.model.data.areas > 1 ? `area${area + 1}` : 'all';
  }

  fleetName(fleet: number): string {
    return this.model.data.fleets[fleet].name;
  }
}
