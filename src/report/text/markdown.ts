/** A Markdown file as the blocks of a page, each with its line. */
import type { MarkedToken, Token, Tokens } from 'marked';
import { parse, YAMLParseError } from 'yaml';
import { suggest, type Problem } from '../../spec/problems.js';
import type { Heading, List, Prose, Span, Table } from '../page/blocks.js';
import type { Cell } from '../page/words.js';
import { inlineSpans, markdown, type Reader } from './inline.js';

/** A heading's depth is its count of `#`. */
export type TextBlock = Prose | List | Table | Required<Heading>;

const frontKeys = ['title', 'subtitle', 'author', 'date'] as const;

export interface Text {
  /** For the title page. */
  front: Partial<Record<(typeof frontKeys)[number], string>>;
  blocks: { block: TextBlock; line: number }[];
}

export interface TextSource {
  file: string;
  source: string;
  problems: Problem[];
  cite(name: string, line: number): Span;
}

const linesIn = (text: string): number => text.split('\n').length - 1;

/** The YAML between two lines of dashes with which a file of R Markdown or Quarto opens. */
function frontMatter({ file, source, problems }: TextSource): { front: Text['front']; length: number } {
  const [whole = '', opening = '', yaml = ''] = /^(\s*--- *\n)([^]*?)\n(?:---|\.\.\.) *(?:\n|$)/.exec(source) ?? [];
  const front: Text['front'] = {};
  const refuse = (line: number, message: string): unknown =>
    problems.push({ file, line: linesIn(opening) + line, message });
  try {
    const read: unknown = parse(yaml, { schema: 'failsafe', prettyErrors: false, logLevel: 'error' }) || {};
    for (const [given, value] of Object.entries(typeof read === 'string' ? { [read]: '' } : (read as object))) {
      const [key, parts] = [frontKeys.find((known) => known === given.toLowerCase()), [value].flat()];
      const line =
        1 +
        Math.max(
          0,
          yaml.split('\n').findIndex((text) => text.trimStart().startsWith(given)),
        );
      if (!key) refuse(line, `"${given}" is not a key of the title page.${suggest(given, frontKeys)}`);
      else if (parts.some((part) => typeof part !== 'string')) refuse(line, `${key} must be text. Put it in quotes.`);
      else front[key] = parts.join(', ');
    }
  } catch (error) {
    const line = error instanceof YAMLParseError ? 1 + linesIn(yaml.slice(0, error.pos[0])) : 1;
    refuse(
      line,
      'the lines between the dashes must each be like title: "SEDAR 52: red snapper", with quotes around a colon.',
    );
  }
  return { front, length: whole.length };
}

function plainText(tokens: Token[], reader: Reader): string {
  const spans = inlineSpans(tokens, reader);
  for (const { cites } of spans)
    if (cites)
      reader.refuse(
        cites,
        'a figure or table cannot be cited in a heading, a caption or a table. Cite it in the text.',
      );
  return spans
    .map(({ text }) => text)
    .join('')
    .trim();
}

function cellOf(text: string): Cell {
  const value = Number(text.replaceAll(',', '').replace('−', '-'));
  return text === ''
    ? { text, value: NaN }
    : /^[-−+]?[\d.,]+$/.test(text) && !Number.isNaN(value)
      ? { text, value }
      : text;
}

function tableOf({ header, rows }: Tokens.Table, reader: Reader): Table {
  const headings = header.map(({ tokens }) => plainText(tokens, reader));
  const cells = (row: Tokens.TableCell[]): [string, Cell][] =>
    row.map(({ tokens }, column) => [headings[column], cellOf(plainText(tokens, reader))]);
  return { kind: 'table', title: '', rows: rows.map(cells) };
}

/** What may stand in a list or a quotation too. */
function flowOf(tokens: Token[], reader: Reader): (Prose | List)[] {
  return (tokens as MarkedToken[]).flatMap((token): Prose | List | (Prose | List)[] => {
    switch (token.type) {
      case 'space':
      case 'hr':
      case 'def':
        return [];
      case 'paragraph':
      case 'text':
        return { kind: 'prose', spans: inlineSpans(token.tokens ?? [token], reader) };
      case 'code':
        return { kind: 'prose', spans: [{ text: token.text, code: true }] };
      case 'blockquote':
        return flowOf(token.tokens, reader).map((block) => ({ ...block, quoted: true }));
      case 'list': {
        const items = token.items.map((item) => flowOf(item.tokens, reader));
        return { kind: 'list', start: token.ordered ? Number(token.start) : undefined, items };
      }
      case 'heading':
      case 'table':
        reader.refuse(
          token.raw.split('\n')[0],
          `a ${token.type} cannot be inside a list or a quotation. Start it at the margin, after an empty line.`,
        );
        return [];
      default:
        return { kind: 'prose', spans: [{ text: token.raw.trim() }] };
    }
  });
}

const captionStart = /^(?:table)?: +/i;

export function readMarkdown(given: TextSource): Text {
  // One space at the end of a line means nothing, though two are a break.
  const text = { ...given, source: given.source.replace(/(?<=\S)[ \t]$/gm, '') };
  const { file, source, problems } = text;
  const { front, length } = frontMatter(text);
  const tokens = (markdown.lexer(source.slice(length)) as MarkedToken[]).filter(({ type }) => type !== 'space');
  const isCaption = (token?: MarkedToken): boolean => token?.type === 'paragraph' && captionStart.test(token.text);
  const blocks: Text['blocks'] = [];
  let [end, line] = [length, 1 + linesIn(source.slice(0, length))];
  let [heading, caption] = ['', ''];
  tokens.forEach((token, place) => {
    const start = Math.max(end, source.indexOf(token.raw, end));
    line += linesIn(source.slice(end, start));
    const seen = new Map<string, number>();
    const lineOf = (raw: string): number => {
      seen.set(raw, token.raw.indexOf(raw, (seen.get(raw) ?? -1) + 1));
      return line + linesIn(token.raw.slice(0, Math.max(0, seen.get(raw)!)));
    };
    const reader: Reader = {
      cite: (name, raw) => text.cite(name, lineOf(raw)),
      refuse: (raw, message) => void problems.push({ file, line: lineOf(raw), message }),
    };
    const add = (block: TextBlock): unknown => blocks.push({ block, line });
    const before = blocks.at(-1)?.block;
    const title = (): string =>
      plainText((token as Tokens.Paragraph).tokens, reader)
        .replace(captionStart, '')
        .replace(/\.$/, '');

    if (token.type === 'heading')
      add({ kind: 'heading', text: (heading = plainText(token.tokens, reader)), depth: token.depth });
    else if (isCaption(token) && before?.kind === 'table' && !isCaption(tokens[place - 2])) before.title = title();
    else if (isCaption(token) && tokens[place + 1]?.type === 'table') caption = title();
    else if (token.type !== 'table') flowOf([token], reader).forEach(add);
    else if (token.rows.length === 0) reader.refuse(token.raw, 'this table has headings, but no rows.');
    else {
      add({ ...tableOf(token, reader), title: caption || heading });
      caption = '';
    }
    end = start + token.raw.length;
    line += linesIn(token.raw);
  });
  return { front, blocks };
}
