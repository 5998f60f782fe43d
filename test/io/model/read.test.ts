import { symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadModel, readModel } from '../../../src/io/model/read.js';
import { scratchFolder } from '../../folders.js';
import { refusals, sampleFiles, sampleFolder } from '../samples.js';

const edited = (name, from, to) => ({ [name]: sampleFiles[name].replace(from, to) });

describe('reading a model', () => {
  it('gives the rows of its tables', () => {
    const { data } = readModel(sampleFolder());
    expect(data.catches[0]).toEqual({
      fleet: 'Línea',
      year: 2001,
      quantity: 'landings',
      unit: 'weight',
      value: 1200.5,
      cv: 0.05,
    });
    expect(data.ageCompositions[1]).toMatchObject({ year: 2003, sampleSize: 40, bins: [1, 2, 3], counts: [0, 12, 28] });
  });

  it('takes a list of files and rows for a table', () => {
    const folder = sampleFolder({
      ...edited('model.yaml', 'data/indices.csv', '[a.csv, { fleet: Video_East, year: 2002, value: 2, cv: 1 }, b.csv]'),
      'a.csv': 'fleet,year,value,cv\nVideo_East,2001,1,1',
      'b.csv': 'fleet,year,value,sd\nVideo_East,2003,3,1',
    });
    expect(readModel(folder).data.indices.map(({ value }) => value)).toEqual([1, 2, 3]);
  });

  it('lists the problems of the file, the tables and the model at once, each with its line', () => {
    const folder = sampleFolder({
      'model.yaml': sampleFiles['model.yaml']
        .replace('slope: 2', 'slope: 2, normalize: true')
        .replace('ages.csv', 'age.csv'),
      ...edited('catches.csv', '9500', '95OO'),
      'data/indices.csv': `${sampleFiles['data/indices.csv'].replace('East,2002', 'Eest,2002')}Video_East,2001,1.3,0.2\n`,
    });
    expect(refusals(() => readModel(folder))).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^model.yaml:19: fleets.Línea.selectivity.age.normalize: .*Did you mean "normalise"\?/),
        'model.yaml:25: age.csv: there is no such file or folder. Did you mean "ages.csv"?',
        expect.stringMatching(/^catches.csv:3: value "95OO" is not a number/),
        expect.stringMatching(/^data\/indices.csv:3: fleet "Video_Eest" .*Did you mean "Video_East"\?$/),
        expect.stringMatching(/^data\/indices.csv:5: repeats an earlier row/),
      ]),
    );
  });

  it('finds the slips in tables even where the model file has a faulty value', () => {
    const folder = sampleFolder({
      ...edited('model.yaml', 'naturalMortality', 'naturalMortalty'),
      'data/indices.csv':
        'fleet,year,value,cv\nVideo_Eest,2001,1,1\nVideo_East,2020,1,1\nVideo_East,2002,1,1\nVideo_East,2002,1,1',
    });
    const places = refusals(() => readModel(folder)).map((text) => text.split(': ')[0]);
    expect(places).toEqual([
      'model.yaml:7',
      'model.yaml:8',
      'data/indices.csv:2',
      'data/indices.csv:3',
      'data/indices.csv:5',
    ]);
  });

  it('says once what is wrong with many rows', () => {
    expect(refusals(() => readModel(sampleFolder(edited('data/indices.csv', /East/g, 'Eest'))))).toEqual([
      expect.stringMatching(/^data\/indices.csv:2: fleet "Video_Eest".* The same holds for lines 3, 4\.$/),
    ]);
  });

  it('finds the bundled examples by name', () => {
    expect(Object.keys(readModel('example:starter').fleets)).toContain('video');
    expect(refusals(() => readModel('example:nothing'))[0]).toMatch(/"otolith examples" lists them/);
  });

  it('says what a folder or a file lacks', () => {
    const folder = scratchFolder({ 'base.yaml': '', 'a.ctl': '', 'a.csv': '' });
    expect(refusals(() => readModel(folder))[0]).toMatch(/has no model.yaml.*Name one of its files: base.yaml/);
    expect(refusals(() => readModel(join(folder, 'a.ctl')))[0]).toMatch(/Name the folder that has its starter.ss/);
    expect(refusals(() => readModel(join(folder, 'a.csv')))[0]).toMatch(/is a table/);
    expect(refusals(() => readModel('example:sedar52-as-porch')).at(-1)).toMatch(/is not a whole model.*--with/);
    expect(refusals(() => readModel(''))).toEqual(['the path is empty.']);
  });

  it('refuses a huge table unread', () => {
    const folder = sampleFolder();
    truncateSync(join(folder, 'ages.csv'), 2 ** 30);
    expect(refusals(() => readModel(folder))).toEqual([
      'ages.csv: is 1024 MB, and the limit for such a file is 64 MB.',
    ]);
  });
});

describe('extends', () => {
  it('takes each path from the file that names it, and names the model after the files', () => {
    const folder = sampleFolder({
      'runs/short.yaml': 'extends: ..\ndata: { indices: own.csv }',
      'runs/own.csv': 'fleet,year,value,cv\nVideo_East,2001,7,1',
      'runs/deeper/low-h.yaml': 'extends: ../short.yaml\nrecruitment: { pargo: { steepness: 0.6 } }',
    });
    const { spec, name, files } = loadModel(join(folder, 'runs/deeper/low-h.yaml'));
    expect([spec.data.indices[0].value, spec.data.catches.length, spec.recruitment.pargo.steepness]).toEqual([
      7, 3, 0.6,
    ]);
    expect(name).toBe('Tiny, short, low-h');
    expect([...files.keys()]).not.toContain(join(folder, 'data/indices.csv'));
  });

  it('places a problem in the file that wrote the value', () => {
    const folder = sampleFolder({
      ...edited('model.yaml', 'steepness: 0.8', 'steepness: high'),
      'b.yaml': 'extends: model.yaml\n\nyears: { last: soon }',
    });
    expect(
      refusals(() => readModel(join(folder, 'b.yaml')))
        .map((text) => text.split(': ')[0])
        .sort(),
    ).toEqual(['b.yaml:3', 'model.yaml:14']);
  });

  it('refuses a circle, also through a link, and too long a chain', () => {
    const chain = Array.from({ length: 40 }, (_, step) => [`${step}.yaml`, `extends: ${step + 1}.yaml`]);
    const folder = scratchFolder({
      'a.yaml': 'extends: b.yaml',
      'b.yaml': 'name: b\nextends: here/a.yaml',
      ...Object.fromEntries(chain),
    });
    // On Windows, any other kind of link needs an administrator.
    symlinkSync(folder, join(folder, 'here'), 'junction');
    expect(refusals(() => readModel(join(folder, 'a.yaml')))).toEqual([
      'b.yaml:2: extends leads in a circle: a.yaml, b.yaml, a.yaml.',
    ]);
    expect(refusals(() => readModel(join(folder, '0.yaml')))[0]).toMatch(/more than 32 files/);
  });
});
