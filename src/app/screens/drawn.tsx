/** What the report's code has drawn, with its buttons that save, and with values under the pointer. */
import type { JSX } from 'preact';
import type { PointValue } from '../../report/figure/point-values.js';
import { download } from '../session/runs.js';

function save({ target }: MouseEvent): void {
  const format = (target as HTMLElement).dataset?.save;
  const figure = (target as HTMLElement).closest('figure');
  if (!format || !figure) return;
  const name = `${figure.dataset.name}.${format}`;
  // The byte-order mark tells a spreadsheet that a CSV is UTF-8.
  if (format === 'csv') return download(name, `\ufeff${figure.querySelector('template')?.content.textContent}`);
  const svg = figure.querySelector('svg')?.cloneNode(true) as SVGElement;
  svg.removeAttribute('data-values');
  download(name, new XMLSerializer().serializeToString(svg));
}

const pointsOf = new WeakMap<SVGSVGElement, PointValue[]>();
const element = (name: string): HTMLElement => Object.assign(document.createElement('div'), { className: name });
const [pointer, tip] = [element('pointer'), element('tip')];
pointer.append(tip);

/** In a figure's own pixels. */
const reach = 36;

function showValue({ target, clientX, clientY }: PointerEvent): void {
  const svg = (target as Element).closest<SVGSVGElement>('svg[data-values]');
  const figure = svg?.parentElement;
  if (!svg || !figure) return pointer.remove();
  if (!pointsOf.has(svg)) pointsOf.set(svg, JSON.parse(svg.dataset.values ?? '[]'));
  const [frame, box] = [figure.getBoundingClientRect(), svg.getBoundingClientRect()];
  const scale = box.width / svg.viewBox.baseVal.width;
  const distance = ([x, y]: PointValue): number =>
    Math.hypot(x - (clientX - box.left) / scale, y - (clientY - box.top) / scale);
  const near = (pointsOf.get(svg) ?? []).filter((point) => distance(point) < reach);
  if (near.length === 0) return pointer.remove();
  const [x, y, text] = near.reduce((best, point) => (distance(point) <= distance(best) ? point : best));
  const [across, down] = [
    (box.left - frame.left + x * scale) / frame.width,
    (box.top - frame.top + y * scale) / frame.height,
  ];
  Object.assign(pointer.style, { left: `${100 * across}%`, top: `${100 * down}%` });
  tip.className = `tip ${across > 0.55 ? 'left' : ''} ${down > 0.5 ? 'above' : ''}`;
  tip.textContent = text;
  if (pointer.parentElement !== figure) figure.append(pointer);
}

/** `html` must come from the report's `markup`, in which every name from a file is text. */
export function Drawn({ html }: { html: string }): JSX.Element {
  return (
    <div
      class="drawn"
      onClick={save}
      onPointerMove={showValue}
      onPointerLeave={() => pointer.remove()}
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
}
