/** The Markdown within a paragraph, as spans. */
import { parseHTML } from 'linkedom';
import { Marked, type MarkedToken, type Token, type TokenizerExtension } from 'marked';
import type { Span } from '../page/blocks.js';

/** The kinds of token that are added to Markdown. */
interface Added {
  type: 'citation' | 'subscript' | 'superscript' | 'footnote';
  raw: string;
  text: string;
}

function added(type: Added['type'], opening: string, pattern: RegExp): TokenizerExtension {
  return {
    name: type,
    level: 'inline',
    start: (source) => source.indexOf(opening),
    tokenizer(source) {
      const [raw, text = ''] = pattern.exec(source) ?? [];
      return raw === undefined ? undefined : { type, raw, text };
    },
  };
}

/** GitHub's Markdown, with Pandoc's `F~MSY~` and `10^6^`. So only two tildes strike text out, and `~5 to ~9` is text. */
export const markdown = new Marked({
  extensions: [
    added('citation', '{{', /^\{\{(?:([^{}]{0,200})\}\})?/),
    added('footnote', '[^', /^\[\^([^\]\s]{1,40})\]/),
    added('subscript', '~', /^~(?!\d[\d.,]*[-–/]~)([^\s~]{1,40})~(?!~)/),
    added('superscript', '^', /^\^([^\s^]{1,40})\^/),
  ],
});

export interface Reader {
  /** What a name stands for. `raw` is the text that cites it. */
  cite(name: string, raw: string): Span;
  refuse(raw: string, message: string): void;
}

const scratch = parseHTML('<p></p>').document.querySelector('p')!;

/** A paragraph's lines run on, and `&plusmn;` is its character. */
function characters(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ').replace(/&#?\w+;/g, (entity) => {
    scratch.innerHTML = entity;
    return scratch.textContent ?? entity;
  });
}

const emphases = { strong: 'bold', em: 'italic', del: 'struck' } as const;

export function inlineSpans(tokens: Token[] = [], reader: Reader): Span[] {
  return (tokens as (MarkedToken | Added)[]).flatMap((token): Span | Span[] => {
    const inside = (look: Partial<Span>): Span[] =>
      inlineSpans('tokens' in token ? token.tokens : [], reader).map((span) => ({ ...span, ...look }));
    switch (token.type) {
      case 'citation':
        return reader.cite(token.text.trim(), token.raw);
      case 'subscript':
      case 'superscript':
        return inlineSpans(new markdown.Lexer(markdown.defaults).inlineTokens(token.text), reader).map((span) => ({
          ...span,
          [token.type]: true,
        }));
      case 'strong':
      case 'em':
      case 'del':
        if (token.type === 'del' && !token.raw.startsWith('~~')) return [{ text: '~' }, ...inside({}), { text: '~' }];
        return inside({ [emphases[token.type]]: true });
      case 'link':
        return inside(/^(https?:\/\/|mailto:)/i.test(token.href) ? { link: token.href } : {});
      case 'codespan':
        return { text: token.text, code: true };
      case 'br':
        return { text: '\n' };
      case 'escape':
        return { text: token.text };
      case 'text':
        return token.tokens ? inside({}) : { text: characters(token.raw) };
      case 'image':
        reader.refuse(token.raw, 'a picture cannot be merged in. Add it to the finished document in Word.');
        return [];
      case 'footnote':
        reader.refuse(token.raw, 'footnotes are not supported. Put the note in brackets, or add it in Word.');
        return [];
      default:
        return { text: token.raw.replaceAll('\n', ' ') };
    }
  });
}
