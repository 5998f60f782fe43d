import { options } from '../../options/index.js';
import type { Model } from '../../parse/model.js';
import { varyingLines, type Parameter, type ParameterLine } from '../../parse/parameters.js';
import { allParameters } from '../../translate/phases.js';
import { groupsOf } from '../../values/groups.js';
import { codeOf, Sheet } from './sheet.js';

const { control: table } = options;

const shortColumns = 'LO HI INIT PRIOR PR_SD PR_type PHASE';

const shortValues = (line: ParameterLine) => [
  line.min,
  line.max,
  line.value,
  line.priorMean,
  line.priorSd,
  codeOf(table.prior, line.prior),
  line.phase,
];

function changeCodes({ environment, deviations, blocks, trend }: Parameter) {
  return [
    environment ? 100 * codeOf(table.environmentLink, environment.link) + environment.series + 1 : 0,
    deviations
      ? [
          codeOf(table.deviationLink, deviations.link) + (deviations.persists ? 20 : 0),
          deviations.firstYear,
          deviations.lastYear,
          deviations.phase,
        ]
      : [0, 0, 0, 0],
    blocks ? [blocks.design!, codeOf(table.blockForm, blocks.form)] : [trend ? codeOf(table.trend, trend.form) : 0, 0],
  ];
}

/** The control file, whose parameter lines carry SS3's labels. */
export class ControlSheet extends Sheet {
  constructor(private readonly labels: Map<ParameterLine, string>) {
    super('control file');
  }

  short(title: string, lines: ParameterLine[]): void {
    if (lines.length > 0) this.heading(`${title}: ${shortColumns}`);
    for (const line of lines) this.put(shortValues(line), this.labels.get(line));
  }

  /** A section's long lines, and then the short ones of their changes over time. */
  long(title: string, parameters: Parameter[]): void {
    if (parameters.length > 0)
      this.heading(`${title}: ${shortColumns} env_var dev_link dev_minyr dev_maxyr dev_PH Block Block_Fxn`);
    for (const parameter of parameters)
      this.put([shortValues(parameter), changeCodes(parameter)], this.labels.get(parameter));
    this.short(`timevary ${title}`, parameters.flatMap(varyingLines));
  }
}

/** ss3.par, in which each line of the control file is a parameter of its own, and deviations are vectors. */
export function parText(model: Model): string {
  const { kind } = model.control.recruitment.deviations;
  const names: Record<string, string> = {
    ...{
      mgparm: 'MGparm[]',
      srparm: 'SRparm[]',
      recdev_cycle_parm: 'recdev_cycle_parm[]',
      recdev_early: 'recdev_early',
      init_f: 'init_F[]',
      f_rate: 'F_rate[]',
    },
    ...{
      q_parm: 'Q_parm[]',
      selparm: 'selparm[]',
      tg_parm: 'TG_parm[]',
      recdev1: kind === 'sumToZero' ? 'recdev1' : 'recdev2',
    },
    fcast_recruitments: 'Fcast_recruitments',
  };
  const entries = groupsOf(model).flatMap(({ labels: [label], slots }): [string, number[]][] => {
    const name = names[label];
    if (!name || slots.length === 0) return [];
    if (!name.endsWith('[]')) return [[name, slots.map(({ value }) => value)]];
    return slots.map(({ value }, index) => [name.replace('[]', `[${index + 1}]`), [value]]);
  });
  const deviations = [
    ...allParameters(model).flatMap((parameter) => parameter.deviations ?? []),
    ...model.control.selectivity.grids,
  ];
  entries.push(...deviations.map(({ values }, index): [string, number[]] => [`parm_dev[${index + 1}]`, values]));
  const all = [['dummy_parm', [1]] as const, ...entries, ['checksum999', [999]] as const];
  return `# The estimates of otolith\n${all.map(([name, values]) => `# ${name}:\n${values.join(' ')}\n`).join('')}`;
}
