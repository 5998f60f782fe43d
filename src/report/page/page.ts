/** A page as one HTML file that needs nothing else. */
import { version } from '../../io/files/package.js';
import { drawFigure } from '../figure/draw.js';
import { figureCsv } from '../figure/figure.js';
import { flatten, type Block, type Blocks, type Notice, type Page, type Tiles, type Tone } from './blocks.js';
import { markup, trusted, type Content, type Markup } from './markup.js';
import { policy, script } from './script.js';
import { style } from './style.js';
import { tableCsv, tableMarkup } from './table.js';

/** The figures and tables so far. */
type Counts = Record<'Figure' | 'Table', number>;

/** Each tone has a sign as well as a colour. */
const signs: Record<Tone, string> = { good: '✓ ', caution: '! ', bad: '✗ ', neutral: '' };

function slugOf(title: string): string {
  return (title.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-').slice(0, 60);
}

function prose(text: string): Content {
  return text.split(/`(otolith [^`]*)`/).map((part, place) => (place % 2 ? markup`<code>${part}</code>` : part));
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
function exhibit(
  counts: Counts,
  {
    type,
    title,
    caption = '',
    body,
    csv,
  }: { type: keyof Counts; title: string; caption?: string; body: Markup; csv: string },
): Markup {
  const label = `${type} ${++counts[type]}`;
  const buttons = (type === 'Figure' ? ['svg', 'csv'] : ['csv']).map(
    (format) =>
      markup`<button data-save="${format}" aria-label="Save ${label} as ${format.toUpperCase()}">${format.toUpperCase()}</button>`,
  );
  const heading = markup`<figcaption><span class="save">${buttons}</span><b>${label}. ${title}.</b> ${prose(caption)}</figcaption>`;
  return markup`<figure class="${slugOf(type)}" id="${slugOf(label)}" data-name="${slugOf(`${label} ${title}`)}">${heading}${body}<template>${csv}</template></figure>`;
}

function blockMarkup(block: Block, counts: Counts): Markup {
  if (typeof block === 'string') return markup`<p>${prose(block)}</p>`;
  switch (block.kind) {
    case 'heading':
      return markup`<h3>${block.text}</h3>`;
    case 'notice':
      return noticeMarkup(block);
    case 'tiles':
      return tilesMarkup(block);
    case 'table':
      return exhibit(counts, { ...block, type: 'Table', body: tableMarkup(block), csv: tableCsv(block) });
    case 'figure':
      return exhibit(counts, { ...block, type: 'Figure', body: drawFigure(block), csv: figureCsv(block) });
    case 'folded':
      return markup`<details><summary>${block.title}</summary>${blocksMarkup(block.blocks, counts)}</details>`;
  }
}

function blocksMarkup(blocks: Blocks, counts: Counts): Content {
  return flatten(blocks).map((block) => [blockMarkup(block, counts), '\n']);
}

export function pageHtml({ kind, title, subtitle, sections: all }: Page): string {
  const sections = all.filter(({ blocks }) => flatten(blocks).length > 0);
  const counts = { Figure: 0, Table: 0 };
  const links = sections.map((section, place) => markup`<a href="#section-${place + 1}">${section.title}</a>`);
  const bodies = sections.map(
    (section, place) =>
      markup`<section id="section-${place + 1}"><h2>${section.title}</h2>\n${blocksMarkup(section.blocks, counts)}</section>\n`,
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
<header><p class="kind">${kind}</p><h1>${title}</h1>${subtitle !== undefined && markup`<p>${subtitle}</p>`}</header>
${sections.length > 2 && markup`<nav aria-label="Contents">${links}</nav>`}
<main>
${bodies}</main>
<script>${trusted(script)}</script>
</body>
</html>
`.source;
}
