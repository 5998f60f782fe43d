import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadModel } from '../../src/io/model/read.js';
import { formatProblem, InputError } from '../../src/spec/problems.js';
import { scratchFolder, withSlashes } from '../folders.js';

/** A tiny model, as its files. The numbers are made up. */
export const sampleFiles = {
  'model.yaml': `formatVersion: 1
name: Tiny
units: { numbers: thousands, weight: kg }
years: { first: 2001, last: 2003 }
ages: { first: 1, last: 3 }
stocks:
  pargo:
    naturalMortality: 0.3
    weight: [0.5, 1.5, 3]
recruitment:
  pargo:
    curve: beverton-holt
    logR0: { value: 9, min: 4, max: 14 }
    steepness: 0.8
fleets:
  Línea:
    fishing: { method: catch, iterations: 6 }
    selectivity:
      age: { curve: logistic, midpoint: { value: 2, phase: 2 }, slope: 2 }
  Video_East:
    type: survey
data:
  catches: catches.csv
  indices: data/indices.csv
  ageCompositions: ages.csv
`,
  'catches.csv': `fleet,year,unit,value,cv
Línea,2001,weight,1200.5,0.05
Línea,2002,weight,9500,0.05
Línea,2003,weight,8800,0.05
`,
  'data/indices.csv': `fleet,year,value,cv
Video_East,2001,1.25,0.2
Video_East,2002,1.1,0.2
Video_East,2003,0.9,0.25
`,
  'ages.csv': `fleet,year,sample_size,age_1,age_2,age_3
Línea,2002,50,4,11,35
Línea,2003,40,0,12,28
`,
};

/** A folder with the sample model, in which some files are replaced or added. */
export const sampleFolder = (changes = {}) => scratchFolder({ ...sampleFiles, ...changes });

/** The sample model under an overlay. */
export function specWith(overlay: string, changes = {}) {
  const folder = sampleFolder({ 'overlay.yaml': overlay, ...changes });
  return loadModel(folder, { overlays: [join(folder, 'overlay.yaml')] }).spec;
}

/** What an action is refused for, as it is printed, with paths from the scratch folder. */
export function refusals(action: () => unknown): string[] {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map((problem) =>
      withSlashes(formatProblem(problem))
        .replaceAll(withSlashes(tmpdir()), '')
        .replace(/\S*otolith-\w{6}\//g, ''),
    );
  }
  throw new Error('It was not refused.');
}
