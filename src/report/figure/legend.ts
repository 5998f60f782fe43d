/** Legends are drawn inside a figure, so that a saved one explains itself. */
import { markup, type Markup } from '../page/markup.js';
import { shortened, textWidth } from './text.js';
import { orderedColour, type Pen } from './theme.js';

export interface Key extends Pen {
  label: string;
  /** Default `line`. A `band` is a pale `block`. */
  symbol?: 'line' | 'dot' | 'ring' | 'block' | 'band';
  /** Of a dot or ring. */
  radius?: number;
}

export const bandOpacity = 0.2;
const lineHeight = 18;
const symbolWidth = { line: 18, dot: 12, ring: 12, block: 14, band: 18 };

function symbolMarkup({ symbol = 'line', colour, dash = 'none', radius = 3.5 }: Key): Markup {
  if (symbol === 'line')
    return markup`<path d="M0,0h18" stroke="${colour}" stroke-width="2" stroke-dasharray="${dash}"/>`;
  if (symbol === 'dot') return markup`<circle cx="6" r="${radius}" fill="${colour}"/>`;
  if (symbol === 'ring')
    return markup`<circle cx="6" r="${radius}" fill="none" stroke="${colour}" stroke-width="1.2"/>`;
  const opacity = symbol === 'band' ? bandOpacity : 1;
  return markup`<rect y="-6" width="${symbolWidth[symbol]}" height="12" fill="${colour}" fill-opacity="${opacity}"/>`;
}

/** Sets keys in lines of a width, from a corner. */
export function drawLegend(
  keys: readonly Key[],
  { left, top, width }: { left: number; top: number; width: number },
): { svg: Markup; height: number } {
  let [x, line] = [0, 0];
  const entries = keys.map((key) => {
    const indent = symbolWidth[key.symbol ?? 'line'] + 5;
    const label = shortened(key.label, width - indent);
    const own = Math.ceil(indent + textWidth(label));
    if (x > 0 && x + own > width) [x, line] = [0, line + 1];
    const place = `${left + x},${top + (line + 0.5) * lineHeight}`;
    x += own + 12;
    return markup`<g transform="translate(${place})">${symbolMarkup(key)}<text x="${indent}" y="4">${label}</text></g>`;
  });
  return { svg: markup`${entries}`, height: keys.length > 0 ? (line + 1) * lineHeight : 0 };
}

/** Keys for series in order. Of many, a few evenly spaced ones stand for all. */
export function orderedKeys(labels: readonly string[], symbol?: Key['symbol'], most = 7): Key[] {
  const last = labels.length - 1;
  const count = labels.length > most ? 4 : labels.length;
  return Array.from({ length: count }, (_, step) => {
    const place = count === 1 ? 0 : Math.round((step * last) / (count - 1));
    return { label: labels[place], colour: orderedColour(place / last), symbol };
  });
}
