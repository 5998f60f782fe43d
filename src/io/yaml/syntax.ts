import { Composer, isScalar, Lexer, LineCounter, Parser, type CST, type YAMLError } from 'yaml';
import { InputError, type Problem } from '../../spec/problems.js';
import { limits } from '../limits.js';
import type { Place } from './tree.js';

const indentation = 'Check that it lines up with its neighbours, and that each key ends with a colon and a space.';
export const tooDeep = `is nested more than ${limits.yamlDepth} levels deep, which is the limit.`;

const remedies: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'is indented with a tab, which YAML forbids. Use spaces.',
  BLOCK_AS_IMPLICIT_KEY: `cannot be read. ${indentation} Text with a colon in it needs quotes.`,
  MULTILINE_IMPLICIT_KEY: `cannot be read. ${indentation}`,
};

/** Undoes what word processors and web pages do to text that is copied from them. */
function plainCharacters(text: string): string {
  return text
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replaceAll('\u200b', '')
    .replace(
      /(?<=(?:^|[:,[{-]) {0,80})(?:“([^”"\\\n]{0,400})”|‘([^’"\\\n]{0,400})’)(?= {0,80}(?:$|[:,\]}#]))/gm,
      '"$1$2"',
    );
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
    for (const lexeme of new Lexer().lex(plainCharacters(text))) {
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
  if (errors.length > 0) throw new InputError(syntaxProblems(errors, placeAt));
  if (second && !(isScalar(second.contents) && second.contents.source === '')) {
    throw new InputError({
      ...placeAt(second.range[0]),
      message: 'starts a second document. Delete this line of dashes.',
    });
  }
  return { contents: document.contents, placeAt };
}
