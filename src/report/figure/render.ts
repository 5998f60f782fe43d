/** Runs Observable Plot without a browser. */
import { plot, type Plot, type PlotOptions } from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { markup, type Content, type Markup } from '../page/markup.js';

const { document } = parseHTML('<html></html>');

const geometry = /^(d|transform|c?[xy][12]?|r|width|height)$/;

/** A tenth of a pixel cannot be seen, and every digit would treble the file. */
function trimmed(value: string): string {
  return value.replace(/\d+\.\d{2,}(e-\d+)?/g, (number) => String(Math.round(Number(number) * 10) / 10));
}

function nodeMarkup(node: ChildNode): Content {
  if (node.nodeType === node.TEXT_NODE) return node.textContent ?? '';
  const element = node as Element;
  const tag = element.localName;
  if (tag === 'style') return false;
  const attributes = Array.from(element.attributes, ({ name, value }) =>
    name.startsWith('aria-') ? false : markup` ${name}="${geometry.test(name) ? trimmed(value) : value}"`,
  );
  const children = Array.from(element.childNodes, nodeMarkup);
  return children.length > 0 ? markup`<${tag}${attributes}>${children}</${tag}>` : markup`<${tag}${attributes}/>`;
}

/** A plot's marks and axes, without their outer element, and its scales. All text passes through the page's one way of escaping. */
export function renderPlot(options: PlotOptions): { svg: Markup; scale: Plot['scale'] } {
  const { childNodes, scale } = plot({ ...options, document });
  return { svg: markup`${Array.from(childNodes, nodeMarkup)}`, scale };
}
