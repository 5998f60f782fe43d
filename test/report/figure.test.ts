import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/numerics/lists.js';
import { scaledUnit, yearAxis } from '../../src/report/figure/axis.js';
import { drawFigure } from '../../src/report/figure/draw.js';
import { figure } from '../../src/report/figure/figure.js';
import { isopleths } from '../../src/report/figure/isopleths.js';
import { seriesPanel, soleSeries } from '../../src/report/figure/series.js';
import { shortened, textWidth } from '../../src/report/figure/text.js';
import { markup } from '../../src/report/page/markup.js';
import { plain, ratio, rounded } from '../../src/report/page/words.js';

const panelOf = (values: number[], unit = 'thousands of fish') =>
  seriesPanel({
    title: 'A fleet',
    x: yearAxis,
    y: { label: 'Catch', unit },
    series: soleSeries(values.map((y, step) => ({ x: 2000 + step, y }))),
  });

function labelsOf(panel) {
  const { document } = parseHTML(drawFigure(figure({ title: '', caption: '', panels: [panel] })[0]).source);
  return [...document.querySelectorAll('text')].map((text) => text.textContent);
}

describe('an axis', () => {
  it.each([
    ['thousands of fish', 3, 'millions of fish'],
    ['thousands of fish', -3, 'fish'],
    ['tonnes', 3, 'thousands of tonnes'],
    ['thousands of eggs', 12, '10¹⁵ eggs'],
    ['per year', -3, '10⁻³ per year'],
    [undefined, 6, '× 10⁶'],
  ])('of %s times 10^%i is in %s', (unit, exponent, expected) => expect(scaledUnit(unit, exponent)).toBe(expected));

  it('moves a power of ten from its labels into its unit', () => {
    expect(labelsOf(panelOf([10_000, 70_000]))).toEqual(
      expect.arrayContaining(['0', '70', 'Catch (millions of fish)']),
    );
  });

  it('has only whole years, without commas', () => {
    expect(labelsOf(panelOf([1, 2])).filter((label) => /^2.?00/.test(label))).toEqual(['2000', '2001']);
  });

  it('has distinct labels at any scale, and no missing value is drawn', () => {
    const value = fc.oneof(fc.double({ min: 0.1, max: 10, noNaN: true }), fc.constantFrom(0, NaN));
    const property = fc.property(
      fc.array(value, { maxLength: 4 }),
      fc.integer({ min: -12, max: 18 }),
      (values, power) => {
        const panel = panelOf([1, ...values].map((each) => each * 10 ** power));
        const labels = labelsOf(panel);
        expect(new Set(labels).size).toBe(labels.length);
        expect(drawFigure(figure({ title: '', caption: '', panels: [panel] })[0]).source).not.toContain('NaN');
      },
    );
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

it('cuts 29 panels into parts that each fit a page, and loses none', () => {
  const parts = figure({ title: 'Catch', caption: '', columns: 3, panels: range(1, 29).map(() => panelOf([1, 2])) });
  expect(parts.map(({ title }) => title)).toEqual(['Catch (1 of 2)', 'Catch (2 of 2)']);
  expect(parts.flatMap(({ panels }) => panels)).toHaveLength(29);
  for (const part of parts) expect(Number(/height="(\d+)"/.exec(drawFigure(part).source)[1])).toBeLessThanOrEqual(1000);
});

it('shortens a name in its middle', () => {
  const name = shortened('recreational_private_and_charter_boats_east', 150);
  expect(name).toMatch(/^recrea.*….*_east$/);
  expect(textWidth(name)).toBeLessThanOrEqual(150);
});

it('traces the isopleths of a plane on an uneven grid, and keeps out of its holes', () => {
  const [xs, ys] = [
    [0, 1, 3, 4, 8],
    [10, 11, 15, 20],
  ];
  const values = ys.flatMap((y) => xs.map((x) => (x === 0 ? null : 2 * x + y)));
  const points = isopleths({ xs, ys, values }).flatMap(({ level, lines }) =>
    lines.flat().map(([x, y]) => ({ level, x, y })),
  );
  expect(points.length).toBeGreaterThan(20);
  for (const { level, x, y } of points) {
    expect(2 * x + y).toBeCloseTo(level, 9);
    expect(x).toBeGreaterThanOrEqual(1);
  }
});

it('keeps any text as text, in an element or an attribute', () => {
  const piece = fc.constantFrom('<', '>', '&', '"', "'", '&lt;', '</p>', '<!--', 'a', ' ', 'é');
  const property = fc.property(fc.string({ unit: piece, minLength: 1 }), (text) => {
    const element = parseHTML(markup`<p id="${text}">${[text]}</p>`.source).document.querySelector('p');
    expect([element.textContent, element.id, element.children.length]).toEqual([text, text, 0]);
  });
  fc.assert(property, { seed: 1 });
  expect(markup`${'a\0\ud800'}`.source).toBe('a\ufffd\ufffd');
});

it('writes numbers for reading, and never rounds a ratio to the 1 that it is judged against', () => {
  expect([1234.5, -0.012345, 8.51e11, 999.7, NaN].map((value) => rounded(value))).toEqual([
    '1,235',
    '−0.0123',
    '8.51 × 10¹¹',
    '1,000',
    '–',
  ]);
  expect([0.5, 100, 1000, 2.00001].map((value) => plain(value))).toEqual(['0.5', '100', '1,000', '2']);
  expect([0.99996, 1.002, 1.25].map(ratio)).toEqual(['0.99996', '1.002', '1.25']);
});
