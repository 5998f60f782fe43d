/** Draws an SVG as a PNG with resvg, in Arimo, which has Arial's widths. No font of the machine is used. */
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { readFileSync } from 'node:fs';
import { copiedFile } from './package.js';
import files from './painter-files.json';

const [program, ...fontBuffers] = [files.program, files.plain, files.bold].map((file) =>
  readFileSync(copiedFile(file)),
);
const ready = initWasm(program);

export async function paint(svg: string, scale: number): Promise<Uint8Array> {
  await ready;
  const drawing = new Resvg(svg, {
    font: { fontBuffers, defaultFontFamily: 'Arimo', sansSerifFamily: 'Arimo' },
    fitTo: { mode: 'zoom', value: scale },
  });
  const picture = drawing.render();
  try {
    return picture.asPng();
  } finally {
    picture.free();
    drawing.free();
  }
}
