import { Composer, isScalar, Lexer, LineCounter, Parser, type CST, type YAMLError } from 'yaml';
import { InputError, type Problem } from '../../spec/problems.js';
import { limits } from '../limits.js';
import type { Place } from './tree.js';

const indentation = 'Check that it lines up with its neighbours, and that each key ends with a colon and a space.';
export const tooDeep = `is nested more than ${limits.yamlDepth} levels deep, which is the limit.`;

const remedies: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: `cannot be read. ${indentation} Text with a colon in it needs quotes.`,
  UNEXPECTED_TOKEN: `cannot be read. ${indentation}`,
  MULTILINE_IMPLICIT_KEY: `cannot be read. ${indentation}`,
};

/** A whole value between the curly quotes that a word processor makes. */
const curlyQuoted = /(?<=(?:^|[:,[{-]) {0,80})(?:“([^”"\\\n]{0,400})”|‘([^’"\\\n]{0,400})’)(?= {0,80}(?:$|[:,\]}#]))/gm;

/** Tabs cause errors on the lines around them too, so they are reported alone. */
function tabProblems(text: string, file: string): Problem[] | undefined {
  const message = 'is indented with a tab, which YAML forbids. Use spaces.';
  const problems = text
    .split('\n')
    .flatMap((line, place) => (/^ *\t\s*[^\s#]/.test(line) ? { file, line: place + 1, message } : []));
  return problems.length > 0 ? problems : undefined;
}

/** The first error of each line. Errors that follow closely on another are mostly its echoes. */
function syntaxProblems(errors: YAMLError[], placeAt: PlaceAt): Problem[] {
  let lastLine = -Infinity;
  return errors.flatMap(({ code, pos, message }) => {
    const place = placeAt(pos[0]);
    const echo = place.line <= lastLine + 1;
    lastLine = place.line;
    return echo ? [] : [{ ...place, message: remedies[code] ?? `${message}. ${indentation}` }];
  });
}

type PlaceAt = (offset?: number) => Required<Place>;

/** The library's syntax tree. It is fed token by token, so that deep nesting is refused before it is built. */
export function documentOf(text: string, file: string): { contents: unknown; placeAt: PlaceAt } {
  const lines = new LineCounter();
  const parser = new Parser(lines.addNewLine);
  const placeAt: PlaceAt = (offset = 0) => ({ file, line: lines.linePos(offset).line });
  function* tokens(): Generator<CST.Token> {
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text.replace(curlyQuoted, '"$1$2"'))) {
      yield* parser.next(lexeme);
      if (parser.stack.length > 2 * limits.yamlDepth)
        throw new InputError({ ...placeAt(parser.offset), message: tooDeep });
    }
    yield* parser.end();
  }
  const [document, second] = new Composer({ uniqueKeys: false, schema: 'core', merge: false }).compose(
    tokens(),
    true,
    text.length,
  );
  const errors = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  if (errors.length > 0) throw new InputError(tabProblems(text, file) ?? syntaxProblems(errors, placeAt));
  if (second && !(isScalar(second.contents) && second.contents.source === '')) {
    throw new InputError({
      ...placeAt(second.range[0]),
      message: 'starts a second document. Delete this line of dashes.',
    });
  }
  return { contents: document.contents, placeAt };
}
