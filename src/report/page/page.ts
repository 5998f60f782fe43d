/** A page as one HTML file that needs nothing else. */
import { version } from '../../io/files/package.js';
import { drawFigure } from '../figure/draw.js';
import { figureCsv, type Figure } from '../figure/figure.js';
import {
  flatten,
  type Block,
  type Blocks,
  type Notice,
  type Page,
  type Table,
  type Tiles,
  type Tone,
} from './blocks.js';
import { markup, trusted, type Content, type Markup } from './markup.js';
import { policy, script } from './script.js';
import { style } from './style.js';
import { tableCsv, tableMarkup } from './table.js';
import { capitalised } from './words.js';

interface Numbering {
  /** The figures and tables so far, by the start of their labels. */
  counts: Map<string, number>;
  prefix: string;
}

/** Each tone has a sign as well as a colour. */
const signs: Record<Tone, string> = { good: '✓ ', caution: '! ', bad: '✗ ', neutral: '' };

function slugOf(title: string): string {
  return (title.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-').slice(0, 100);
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

/** Folded exhibits are numbered apart, as supplements, so that print shows no gaps. The parts of a figure share a number. */
function labelOf(block: Figure | Table, { counts, prefix }: Numbering): string {
  const series = `${capitalised(block.kind)} ${prefix}`;
  if (block.kind === 'table' || block.part === 1) counts.set(series, (counts.get(series) ?? 0) + 1);
  return series + counts.get(series);
}

/** A numbered figure or table, with its data and the buttons that save it. */
function exhibit(block: Figure | Table, numbering: Numbering): Markup {
  const label = labelOf(block, numbering);
  const [body, csv] =
    block.kind === 'figure' ? [drawFigure(block), figureCsv(block)] : [tableMarkup(block), tableCsv(block)];
  const buttons = (block.kind === 'figure' ? ['SVG', 'CSV'] : ['CSV']).map(
    (format) =>
      markup`<button data-save="${format.toLowerCase()}" aria-label="Save ${label} as ${format}">${format}</button>`,
  );
  const caption = markup`<span class="save">${buttons}</span><b>${label}. ${block.title}.</b> ${block.caption}`;
  const opening = markup`<figure class="${block.kind}" data-name="${slugOf(`${label} ${block.title}`)}">`;
  return markup`${opening}<figcaption>${caption}</figcaption>${body}<template>${csv}</template></figure>`;
}

function blockMarkup(block: Block, numbering: Numbering): Markup {
  if (typeof block === 'string') return markup`<p>${prose(block)}</p>`;
  switch (block.kind) {
    case 'heading':
      return markup`<h3>${block.text}</h3>`;
    case 'notice':
      return noticeMarkup(block);
    case 'tiles':
      return tilesMarkup(block);
    case 'table':
    case 'figure':
      return exhibit(block, numbering);
    case 'folded': {
      const inside = blocksMarkup(block.blocks, { ...numbering, prefix: 'S' });
      return markup`<details><summary>${block.title}</summary>${inside}</details>`;
    }
  }
}

function blocksMarkup(blocks: Blocks, numbering: Numbering): Content {
  return flatten(blocks).map((block) => [blockMarkup(block, numbering), '\n']);
}

export function pageHtml({ kind, title, subtitle, sections: all }: Page): string {
  const sections = all.filter(({ blocks }) => flatten(blocks).length > 0);
  const numbering = { counts: new Map(), prefix: '' };
  const links = sections.map((section, place) => markup`<a href="#section-${place + 1}">${section.title}</a>`);
  const bodies = sections.map(
    (section, place) =>
      markup`<section id="section-${place + 1}"><h2>${section.title}</h2>\n${blocksMarkup(section.blocks, numbering)}</section>\n`,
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
