import { InputError } from '../../spec/problems.js';

/** Draws an SVG as a PNG, with `scale` pixels to each of its own. A browser has a canvas for this, and Node has resvg. */
export type Painter = (svg: string, scale: number) => Promise<Uint8Array>;

let current: Painter | undefined;

/** A front that offers Word files calls this once. */
export function usePainter(given: Painter): void {
  current = given;
}

export function painter(): Painter {
  if (!current) throw new InputError('Figures cannot be drawn for Word here. Write the report as HTML.');
  return current;
}
