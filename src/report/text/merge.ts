/** An analyst's own text, merged into a run's report by section. See docs/report.md. */
import { inFileOrder } from '../../io/problem-list.js';
import { remember } from '../../numerics/lists.js';
import { InputError, suggest, type Problem } from '../../spec/problems.js';
import { flatten, type Block, type Page, type Section } from '../page/blocks.js';
import { chapters, chapterTitles, withChapters } from '../page/chapters.js';
import { exhibitsByName } from '../page/exhibits.js';
import { slugOf } from '../page/words.js';
import { readMarkdown, type Text, type TextSource } from './markdown.js';

/** A page's sections, with an empty one to open each chapter that has none of its own title. The verdict stays first. */
export function sectionsForText(page: Page): Section[] {
  const sections = withChapters(page.sections).filter(({ blocks }) => flatten(blocks).length > 0);
  chapters.forEach((chapter, rank) => {
    const title = chapterTitles[chapter];
    if (sections.some((section) => section.title === title)) return;
    const first = sections.findIndex((section) => section.chapter === chapter);
    const next = sections.findLastIndex((section) => chapters.indexOf(section.chapter) < rank) + 1;
    sections.splice(Math.max(1, first < 0 ? next : first), 0, { title, chapter, blocks: [] });
  });
  return sections;
}

/** Neither a heading's number, its case nor its punctuation matters. */
function keyOf(title: string): string {
  return slugOf(title.replace(/^\d+(\.\d+)*[.)]?\s+/, '').replace('&', ' and ')).replace(
    'acknowledgments',
    'acknowledgements',
  );
}

/** The blocks under each of the top headings, or under one of the next level that names a section of the same chapter. */
function bySection({ blocks }: Text, sections: Section[], { file, problems }: TextSource): Map<Section, Block[]> {
  const top = Math.min(6, ...blocks.flatMap(({ block }) => (block.kind === 'heading' ? block.depth : [])));
  const titles = sections.map(({ title }) => title);
  const placed = new Map<Section, Block[]>();
  const textOf = (section?: Section): Block[] => (section ? remember(placed, section, () => []) : []);
  let outer: Section | undefined;
  let [own, depth]: [Block[] | undefined, number] = [undefined, top];
  for (const [place, { block, line }] of blocks.entries()) {
    if (block.kind !== 'heading') {
      if (!own)
        problems.push({
          file,
          line,
          message: 'this text is under no section. Put a heading such as "# Introduction" above it.',
        });
      (own ??= []).push(block);
      continue;
    }
    const named = sections.find(({ title }) => keyOf(title) === keyOf(block.text));
    if (block.depth === top) {
      const hint = suggest(block.text, titles);
      const isTitle = place === 0 && !hint.includes('Did you mean');
      const remedy = isTitle ? ' A title goes at the top of the file, as "title: …" between two lines of ---.' : '';
      if (!named) problems.push({ file, line, message: `the report has no section "${block.text}".${hint}${remedy}` });
      [outer, own, depth] = [named, textOf(named), top];
    } else if (block.depth === top + 1 && named && named.chapter === outer?.chapter) {
      [own, depth] = [textOf(named), top + 1];
    } else {
      if (block.depth <= depth) [own, depth] = [textOf(outer), top];
      if (!own)
        problems.push({
          file,
          line,
          message: `this heading is under no section. Give it ${'#'.repeat(top)} as the others have.`,
        });
      (own ??= []).push({ ...block, depth: Math.min(3, block.depth - depth) });
    }
  }
  return placed;
}

const isExhibit = (name: string): boolean => /^(figure|table)\./i.test(name);

/** The text opens each section that it names. Every problem in it is reported at once. */
export function withText(
  page: Page,
  values: ReadonlyMap<string, string>,
  given: Pick<TextSource, 'file' | 'source'>,
): Page {
  const { file } = given;
  const problems: Problem[] = [];
  const cited: { name: string; line: number }[] = [];
  const anyCase = new Map([...values].map(([name, text]) => [name.toLowerCase(), text]));
  const unknown = (name: string, line: number, known: Iterable<string>): void => {
    const hint = suggest(name, [...known]);
    const remedy = `${hint.includes('Did you mean') ? hint : ''} "otolith report RUN --names" lists the names.`;
    const cause = name
      ? `this run has nothing named "${name}".`
      : 'a name goes between two pairs of braces, as in {{last-year}}.';
    problems.push({ file, line, message: name ? cause + remedy : cause });
  };
  const source: TextSource = {
    ...given,
    problems,
    cite(name, line) {
      if (isExhibit(name)) {
        cited.push({ name: name.toLowerCase(), line });
        return { text: '', cites: name.toLowerCase() };
      }
      const text = values.get(name) ?? anyCase.get(name.toLowerCase());
      if (text === undefined) unknown(name, line, [...values.keys(), ...exhibitsByName(page.sections).keys()]);
      return { text: text ?? '' };
    },
  };
  const text = readMarkdown(source);
  const open = sectionsForText(page);
  const placed = bySection(text, open, source);
  const sections = open.map((section) => ({ ...section, blocks: [placed.get(section), section.blocks] }));

  const [exhibits, ofRun] = [exhibitsByName(sections), exhibitsByName(page.sections)];
  for (const { name, line } of cited) if (!exhibits.has(name)) unknown(name, line, exhibits.keys());
  for (const [name, exhibit] of ofRun) {
    const rival = text.blocks.find(({ block }) => block !== exhibit && block === exhibits.get(name));
    if (rival)
      problems.push({
        file,
        line: rival.line,
        message: `the report has its own table "${exhibit.title}". Give this one another caption.`,
      });
  }
  if (text.blocks.length === 0 && Object.keys(text.front).length === 0 && problems.length === 0)
    problems.push({ file, message: 'has no text. Start with a heading such as "# Introduction".' });
  if (problems.length > 0) throw new InputError(inFileOrder(problems));

  const { title = page.title, subtitle = page.subtitle, author, date } = text.front;
  return { ...page, title, subtitle, credits: [author, date].flatMap((line) => line || []), sections };
}
