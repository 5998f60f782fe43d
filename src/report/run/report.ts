import { bycatchBlocks, compensationBlocks } from '../bycatch.js';
import { diagnosticsSection } from '../diagnostics/section.js';
import { discardsBlocks } from '../discards.js';
import { pageHtml } from '../page/page.js';
import { counted, joined, yearSpan } from '../page/words.js';
import { biologySection } from './biology.js';
import { compositionsSection } from './compositions.js';
import { dataSection } from './data.js';
import { fitsSection } from './fits.js';
import { movementSection } from './movement.js';
import { parametersSection } from './parameters.js';
import { populationSection } from './population.js';
import { projectionsSection } from './projections.js';
import { provenanceSection } from './provenance.js';
import { recruitmentSection } from './recruitment.js';
import { referencePointsSection } from './reference-points.js';
import { selectivitySection } from './selectivity.js';
import { subjectOf, type RunContents, type Subject } from './subject.js';
import { summarySection } from './summary.js';

function outline({ spec, model: { layout, fisheries } }: Subject): string {
  const surveys = Object.keys(spec.fleets).length - fisheries.length;
  const several = (names: unknown[], noun: string): string | false => names.length > 1 && counted(names.length, noun);
  return joined(
    yearSpan({ from: spec.years.first, to: spec.years.last }),
    `ages ${spec.ages.first} to ${spec.ages.last}${spec.ages.plusGroup ? '+' : ''}`,
    several(layout.durations, 'season'),
    several(layout.stocks, 'stock'),
    several(layout.habitats, spec.habitatWord ?? 'habitat'),
    counted(fisheries.length, 'fishing fleet'),
    surveys > 0 && counted(surveys, 'survey'),
  );
}

/** The report of a run. A section with nothing to show is left out. */
export function runHtml(contents: RunContents): string {
  const subject = subjectOf(contents);
  const { results, discards, bycatch, compensation } = contents;
  return pageHtml({
    kind: 'Stock assessment report',
    title: results.name,
    subtitle: outline(subject),
    sections: [
      summarySection(subject),
      dataSection(subject),
      populationSection(subject),
      recruitmentSection(subject),
      fitsSection(subject),
      compositionsSection(subject),
      selectivitySection(subject),
      biologySection(subject),
      movementSection(subject),
      referencePointsSection(subject),
      projectionsSection(subject),
      { title: 'Size limits and discards', blocks: discards && discardsBlocks(discards) },
      {
        title: 'Bycatch',
        blocks: [bycatch && bycatchBlocks(bycatch), compensation && compensationBlocks(compensation)],
      },
      parametersSection(subject),
      diagnosticsSection(subject),
      provenanceSection(subject),
    ],
  });
}
