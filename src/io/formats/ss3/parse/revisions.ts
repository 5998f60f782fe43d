import type { Findings } from '../findings.js';
import type { Control } from './control.js';

/** The last release in which the offset sex of length pattern 24 ended as that of pattern 2 does now. */
const lastWithOldEnd = 18;

/** Warns of options that meant something else in the release that the comment at the top of a file names. */
export function warnOfChangedMeanings(texts: string[], { selectivity }: Control, findings: Findings): void {
  const release = texts.map((text) => /^\W*V3\.30\.(\d+)/im.exec(text.slice(0, 1000))?.[1]).find(Boolean);
  if (!(Number(release) <= lastWithOldEnd)) return;
  for (const { pattern, sexOffset, curve, place } of selectivity.length) {
    if (pattern !== 'doubleNormal' || !sexOffset.endsWith('Parameters') || curve[5].value <= -999) continue;
    findings.warn(
      place,
      `the files are from SS3 3.30.${release}, and pattern 24 on line ${place.line} has since changed: the end of the offset sex's curve is now multiplied by its apex. It is read as it is now. For the old curve, use pattern 2.`,
    );
  }
}
