import { bycatchBlocks, compensationBlocks } from '../bycatch.js';
import { alternativesSections } from '../diagnostics/alternatives/sections.js';
import { diagnosticsSection } from '../diagnostics/section.js';
import { discardsBlocks } from '../discards.js';
import { configurationSection } from '../configuration.js';
import type { Page } from '../page/blocks.js';
import { counted, joined, yearSpan } from '../page/words.js';
import { adviceSection } from './advice/advice.js';
import { biologySection } from './processes/biology.js';
import { compositionsSection } from './fits/compositions.js';
import { dataSection } from './data.js';
import { fitsSection } from './fits/fits.js';
import { oneStepSection } from './fits/one-step.js';
import { movementSection } from './processes/movement.js';
import { parametersSection } from './parameters.js';
import { populationSection } from './population.js';
import { projectionsSection } from './advice/projections.js';
import { statesSection } from './processes/states.js';
import { provenanceSection } from './provenance.js';
import { recruitmentSection } from './processes/recruitment.js';
import { referencePointsSection } from './advice/reference-points.js';
import { selectivitySection } from './processes/selectivity.js';
import type { Subject } from './subject.js';
import { summarySection } from './summary.js';

function outline({ spec, model: { layout, fisheries } }: Subject): string {
  const [surveys, predators] = ['survey', 'predator'].map(
    (kind) => Object.values(spec.fleets).filter(({ type }) => type === kind).length,
  );
  const several = (names: unknown[], noun: string): string | false => names.length > 1 && counted(names.length, noun);
  return joined(
    yearSpan({ from: spec.years.first, to: spec.years.last }),
    `ages ${spec.ages.first} to ${spec.ages.last}${spec.ages.plusGroup ? '+' : ''}`,
    several(layout.durations, 'season'),
    several(layout.stocks, 'stock'),
    several(layout.habitats, spec.habitatWord ?? 'habitat'),
    counted(fisheries.length, 'fishing fleet'),
    surveys > 0 && counted(surveys, 'survey'),
    predators > 0 && counted(predators, 'predator'),
  );
}

/** The report of a run. A section with nothing to show is left out, and one with no chapter has that of the one before. */
export function runPage(subject: Subject): Page {
  const { results, discards, bycatch, compensation } = subject;
  return {
    kind: 'Stock assessment report',
    title: results.name,
    subtitle: outline(subject),
    sections: [
      { ...summarySection(subject), chapter: 'summary' },
      adviceSection(subject),
      { ...dataSection(subject), chapter: 'data' },
      { ...configurationSection(subject), chapter: 'model' },
      { ...populationSection(subject), chapter: 'results' },
      recruitmentSection(subject),
      statesSection(subject),
      fitsSection(subject),
      compositionsSection(subject),
      oneStepSection(subject),
      selectivitySection(subject),
      { ...biologySection(subject), chapter: 'model' },
      { ...movementSection(subject), chapter: 'results' },
      { ...referencePointsSection(subject), chapter: 'benchmarks' },
      { ...projectionsSection(subject), chapter: 'projections' },
      { title: 'Size limits and discards', chapter: 'benchmarks', blocks: discards && discardsBlocks(discards) },
      {
        title: 'Bycatch',
        blocks: [bycatch && bycatchBlocks(bycatch), compensation && compensationBlocks(compensation)],
      },
      { ...parametersSection(subject), chapter: 'results' },
      { ...diagnosticsSection(subject), chapter: 'diagnostics' },
      ...alternativesSections(subject),
      { ...provenanceSection(subject), chapter: 'provenance' },
    ],
  };
}
