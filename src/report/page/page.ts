/** A page as one HTML file that needs nothing else. */
import { version } from '../../io/files/package.js';
import { drawFigure, type DrawOptions } from '../figure/draw.js';
import { figureCsv, type Figure } from '../figure/figure.js';
import {
  flatten,
  spansOf,
  type Emphasis,
  type Span,
  type Block,
  type Blocks,
  type Notice,
  type Page,
  type Section,
  type Table,
  type Tiles,
  type Tone,
} from './blocks.js';
import { numberingOf, type Numbering } from './exhibits.js';
import { markup, trusted, type Content, type Markup } from './markup.js';
import { policy, script } from './script.js';
import { style } from './style.js';
import { tableCsv, tableMarkup } from './table.js';
import { slugOf } from './words.js';

/** Each tone has a sign as well as a colour. */
const signs: Record<Tone, string> = { good: '✓ ', caution: '! ', bad: '✗ ', neutral: '' };

/** How a page's exhibits are written. */
type Setting = Numbering & DrawOptions;

const tags: Record<Emphasis, string> = {
  code: 'code',
  subscript: 'sub',
  superscript: 'sup',
  struck: 'del',
  italic: 'em',
  bold: 'strong',
};

function spanMarkup(span: Span, numbering?: Numbering): Content {
  const cited = span.cites !== undefined && numbering?.cited(span.cites);
  const [text, link] = cited ? [cited.label, `#${slugOf(cited.label)}`] : [span.text, span.link];
  let content: Content = text.split('\n').map((line, place) => [place > 0 && markup`<br>`, line]);
  for (const [emphasis, tag] of Object.entries(tags))
    if (span[emphasis as Emphasis]) content = markup`<${tag}>${content}</${tag}>`;
  return link === undefined ? content : markup`<a href="${link}">${content}</a>`;
}

function prose(text: string): Content {
  return spansOf(text).map((span) => spanMarkup(span));
}

function noticeMarkup({ tone, heading, lines }: Notice): Markup {
  const title = heading !== undefined && markup`<strong>${signs[tone]}${heading}</strong>`;
  return markup`<div class="notice ${tone}">${title}${lines.map((line) => markup`<p>${prose(line)}</p>`)}</div>`;
}

function tilesMarkup({ tiles }: Tiles): Markup {
  const all = tiles.map(
    ({ label, value, detail, tone }) =>
      markup`<div class="notice ${tone}"><small>${label}</small><strong>${signs[tone]}${value}</strong><p>${detail}</p></div>`,
  );
  return markup`<div class="tiles">${all}</div>`;
}

/** A numbered figure or table, with its data and the buttons that save it. */
function exhibit(block: Figure | Table, setting: Setting): Markup {
  const { label, continues } = setting.of(block);
  const [body, csv] =
    block.kind === 'figure' ? [drawFigure(block, setting), figureCsv(block)] : [tableMarkup(block), tableCsv(block)];
  const buttons = (block.kind === 'figure' ? ['SVG', 'CSV'] : ['CSV']).map(
    (format) =>
      markup`<button data-save="${format.toLowerCase()}" aria-label="Save ${label} as ${format}">${format}</button>`,
  );
  const caption = markup`<span class="save">${buttons}</span><b>${label}. ${block.title}.</b> ${block.caption}`;
  const opening = markup`<figure class="${block.kind}"${!continues && markup` id="${slugOf(label)}"`} data-name="${slugOf(`${label} ${block.title}`)}">`;
  return markup`${opening}<figcaption>${caption}</figcaption>${body}<template>${csv}</template></figure>`;
}

function blockMarkup(block: Block, setting: Setting): Markup {
  if (typeof block === 'string') return markup`<p>${prose(block)}</p>`;
  switch (block.kind) {
    case 'heading': {
      const level = 2 + (block.depth ?? 1);
      return markup`<h${level}>${block.text}</h${level}>`;
    }
    case 'prose': {
      const paragraph = markup`<p>${block.spans.map((span) => spanMarkup(span, setting))}</p>`;
      return block.quoted ? markup`<blockquote>${paragraph}</blockquote>` : paragraph;
    }
    case 'list': {
      const items = block.items.map((item) => markup`<li>${blocksMarkup(item, setting)}</li>`);
      return block.start === undefined ? markup`<ul>${items}</ul>` : markup`<ol start="${block.start}">${items}</ol>`;
    }
    case 'notice':
      return noticeMarkup(block);
    case 'tiles':
      return tilesMarkup(block);
    case 'table':
    case 'figure':
      return exhibit(block, setting);
    case 'folded':
      return markup`<details><summary>${block.title}</summary>${blocksMarkup(block.blocks, setting)}</details>`;
  }
}

function blocksMarkup(blocks: Blocks, setting: Setting): Content {
  return flatten(blocks).map((block) => [blockMarkup(block, setting), '\n']);
}

/** The sections that have anything to show. Each is drawn only when it is asked for. */
export function sectionsOf(all: Section[], options: DrawOptions = {}): { title: string; draw(): Markup }[] {
  const setting = { ...numberingOf(all), ...options };
  return all
    .filter(({ blocks }) => flatten(blocks).length > 0)
    .map(({ title, blocks }) => ({ title, draw: () => markup`${blocksMarkup(blocks, setting)}` }));
}

export function pageHtml({ kind, title, subtitle, credits = [], sections: all }: Page): string {
  const sections = sectionsOf(all);
  const links = sections.map((section, place) => markup`<a href="#section-${place + 1}">${section.title}</a>`);
  const bodies = sections.map(
    (section, place) =>
      markup`<section id="section-${place + 1}"><h2>${section.title}</h2>\n${section.draw()}</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="otolith ${version}">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${trusted(style)}</style>
</head>
<body>
<header><p class="kind">${kind}</p><h1>${title}</h1>${[subtitle, ...credits].map((line) => line !== undefined && markup`<p>${line}</p>`)}</header>
${sections.length > 2 && markup`<nav aria-label="Contents">${links}</nav>`}
<main>
${bodies}</main>
<script>${trusted(script)}</script>
</body>
</html>
`.source;
}
