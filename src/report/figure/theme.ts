/** The look of every figure. Sizes are in pixels. */

export const figureWidth = 880;

/** A taller figure is cut into parts, so that each prints with its caption on one A4 or Letter page. */
export const tallestFigure = 1000;

/** These three have the same widths, which the layout of labels relies on. */
export const fontFamily = "Helvetica, Arial, 'Liberation Sans', sans-serif";
export const fontSize = 12;

export const ink = '#1d2329';
export const muted = '#55606b';
export const grey = '#9aa3ab';

/** Okabe and Ito's colours, which stay apart in the common kinds of colour blindness. */
export const blue = '#0072b2';
export const vermilion = '#d55e00';
export const green = '#009e73';
const distinct = [blue, '#e69f00', green, '#cc79a7', '#56b4e9', vermilion, ink];

export const distinctColours = distinct.length;

export interface Pen {
  colour: string;
  /** An SVG dash pattern. */
  dash?: string;
}

export const dashed = '5 3';
export const dotted = '1.5 3.5';
const dashes = [undefined, dashed, dotted, '8 3 2 3'];

/** For series that have no order. When the colours run out they return with another dash. */
export function distinctPen(place: number): Pen {
  return {
    colour: distinct[place % distinct.length],
    dash: dashes[Math.floor(place / distinct.length) % dashes.length],
  };
}

/** The whole is black, and its parts have the same colours in every figure. */
export function wholeAndPartsPen(place: number, parts: number): Pen & { width: number } {
  if (place > 0) return { ...distinctPen(place - 1), width: 1.3 };
  return { colour: parts > 0 ? ink : blue, width: 2 };
}

/** Stops along viridis, from its light end without the faint yellow to its dark end. */
const ramp = [
  [150, 205, 45],
  [53, 183, 121],
  [33, 145, 140],
  [49, 104, 142],
  [68, 57, 131],
  [68, 1, 84],
];

/** For series in order, such as years: from light at 0 to dark at 1. */
export function orderedColour(progress: number): string {
  const position = Math.min(1, Math.max(0, Number.isNaN(progress) ? 1 : progress)) * (ramp.length - 1);
  const low = Math.min(ramp.length - 2, Math.floor(position));
  const channels = ramp[low].map((start, channel) => start + (ramp[low + 1][channel] - start) * (position - low));
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;
}
