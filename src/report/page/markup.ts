/** HTML or SVG that is safe to write out. Only `markup` and `trusted` make one, so any plain string is text. */
export interface Markup {
  readonly source: string;
}

/** What may stand in a template. `false` and `undefined` give nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML forbids these even as entities, so one of them would spoil a saved figure. */
const forbidden = /[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu;

export function legible(text: string): string {
  return text.replace(forbidden, '\ufffd');
}

function sourceOf(content: Content): string {
  if (content === false || content === undefined) return '';
  if (typeof content === 'number') return String(content);
  if (typeof content === 'string') return legible(content.replace(/[&<>"]/g, (character) => entities[character]));
  return 'source' in content ? content.source : content.map(sourceOf).join('');
}

/** A template that escapes all that is put into it, but other markup. Attributes must be in double quotes. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return { source: parts.reduce((source, part, place) => source + sourceOf(contents[place - 1]) + part) };
}

/** For the page's own style and script. Never for anything from a file. */
export function trusted(source: string): Markup {
  return { source };
}
