/** The chapters of a SEDAR assessment report, in its order. */
export const chapterTitles = {
  summary: 'Executive summary',
  introduction: 'Introduction',
  data: 'Data',
  model: 'Model and configuration',
  results: 'Results',
  diagnostics: 'Diagnostics',
  benchmarks: 'Benchmarks and status',
  projections: 'Projections',
  discussion: 'Discussion',
  recommendations: 'Research recommendations',
  acknowledgements: 'Acknowledgements',
  references: 'References',
  provenance: 'About this run',
};

export type Chapter = keyof typeof chapterTitles;
export const chapters = Object.keys(chapterTitles) as Chapter[];

/** A section that names no chapter has that of the one before it. */
export function withChapters<Part extends { chapter?: Chapter }>(
  sections: readonly Part[],
): (Part & { chapter: Chapter })[] {
  let last: Chapter = 'results';
  return sections.map((section) => ({ ...section, chapter: (last = section.chapter ?? last) }));
}
