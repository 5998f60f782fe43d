import { InputError } from '../../../../spec/problems.js';
import type { Findings, Place } from '../findings.js';
import type { Version } from '../parse/reader.js';
import { mismatch, type Entry, type Group, type Slot } from './groups.js';

/** A row of the report's table of parameters. */
interface ReportEntry extends Entry {
  label: string;
}

/** The labels of each of the par file's groups, and what to call them. The first that matches counts. */
const kinds: [group: string, pattern: RegExp, title: string][] = [
  ['parm_dev', /_(DEV\w*_\d+|ARDEV_y\d+_\w+)$/, 'deviations of parameters'],
  ['srparm', /^SR_/, 'stock-recruit parameters'],
  ['recdev_cycle_parm', /^RecrDev_Cycle_/, 'parameters of the recruitment cycle'],
  ['recdev_early', /^Early_(RecrDev|InitAge)_/, 'early recruitment deviations'],
  ['recdev1', /^Main_(RecrDev|InitAge)_/, 'main recruitment deviations'],
  ['fcast_recruitments', /^(Late_RecrDev|ForeRecr)_/, 'late recruitment deviations'],
  ['fcast_impl_error', /^Impl_err_/, 'implementation errors'],
  ['init_f', /^InitF_/, 'initial Fs'],
  ['f_rate', /^F_fleet_/, 'Fs'],
  ['q_parm', /^(Ln)?Q_/, 'parameters of catchability'],
  ['tg_parm', /^TG_/, 'parameters of tags'],
  ['mgparm', /^/, 'parameters of biology'],
  ['selparm', /^/, 'parameters of selectivity'],
];

const digits = 6;

export const isReport = (text: string): boolean => /^"?(StartTime:|Num[\s,]+Label[\s,]+Value)/m.test(text);

/** Biology is listed before the stock-recruit curve and selectivity after it. 3.24 keeps their deviations apart. */
function groupOf(label: string, isAfterCurve: boolean, version: Version): string {
  const [group] = kinds.find(([, pattern]) => pattern.test(label))!;
  const section = isAfterCurve ? 'selparm' : 'mgparm';
  if (group === 'parm_dev' && version === '3.24') return `${section}_dev`;
  return group === 'mgparm' ? section : group;
}

function readTable(file: string, text: string, version: Version): { entries: ReportEntry[]; place: Place } {
  const rows = text.split(/\r\n|\r|\n/).map((line) => line.trim().split(/\s+/));
  function fail(index: number, message: string): never {
    throw new InputError({ file, line: Math.min(index + 1, rows.length), message });
  }
  const written = /^#V(3\.\d\d)/.exec(rows[0][0])?.[1];
  if (written && written >= '3.30' !== (version === '3.30'))
    fail(0, `the report is of SS3 ${written}, but the model is of ${version}. Their parameters differ.`);
  const header = rows.findIndex((words) => words.slice(0, 3).join(' ') === 'Num Label Value');
  if (header < 0) fail(rows.length, 'the report has no table of PARAMETERS. It may have been cut short.');
  const end = rows.findIndex(([first], index) => index > header && /^(Number_of_|Active_count|DERIVED)/.test(first));
  if (end < 0) fail(rows.length, 'the report ends within its table of PARAMETERS. It has been cut short.');

  const entries: ReportEntry[] = [];
  let isAfterCurve = false;
  for (let index = header + 1; index < end; index++) {
    const [number, label, value = ''] = rows[index];
    if (number === '' || number.startsWith('#')) continue;
    if (!/^\d+$/.test(number) || value === '' || !Number.isFinite(Number(value)))
      fail(index, `expected a parameter's number, label and value, but found "${rows[index].slice(0, 3).join(' ')}".`);
    isAfterCurve ||= label.startsWith('SR_');
    const place = { file, line: index + 1 };
    entries.push({ label, value: Number(value), place, group: groupOf(label, isAfterCurve, version) });
  }
  return { entries, place: { file, line: header + 1 } };
}

/** Whether a label holds a text, and no further digit of the number at its end. */
function holds(label: string, mark: string): boolean {
  const rests = label.split(mark).slice(1);
  return rests.some((rest) => !(/\d$/.test(mark) && /^\d/.test(rest)));
}

/** The report has an F of 0 for some seasons without a catch, and may lack one that is solved from the catch. */
function pairRates(slots: Slot[], found: ReportEntry[]): { slots: Slot[]; found: ReportEntry[] } {
  const wanted = new Set(slots.map(({ marks }) => marks?.[0]));
  const listed = new Set<string | undefined>(found.map(({ label }) => label));
  return {
    slots: slots.filter(({ marks, isOptional }) => !isOptional || listed.has(marks?.[0])),
    found: found.filter(({ label, value }) => wanted.has(label) || value !== 0),
  };
}

/** Replaces the control file's starting values with those in the table of parameters of a Report.sso. */
export function applyReport(
  groups: Group[],
  { name, text, version }: { name: string; text: string; version: Version },
  findings: Findings,
): void {
  const table = readTable(name, text, version);
  const strays = table.entries.filter(({ group }) => !groups.some(({ labels }) => labels.includes(group ?? '')));
  if (strays.length > 0) findings.error(strays[0].place, `the model has no ${strays[0].label}. ${mismatch}`);
  const changed: ReportEntry[] = [];
  for (const { labels, lenient, ...group } of groups) {
    const listed = table.entries.filter((entry) => labels.includes(entry.group ?? ''));
    const { slots, found } = labels.includes('f_rate') ? pairRates(group.slots, listed) : { ...group, found: listed };
    if (found.length !== slots.length && !lenient) {
      const [, , title] = kinds.find(([kind]) => labels.includes(kind)) ?? kinds[0];
      const message = `the report has ${found.length} ${title}, but the model takes ${slots.length}. ${mismatch}`;
      findings.error((found[0] ?? table).place, message);
      continue;
    }
    for (const [index, entry] of found.slice(0, slots.length).entries()) {
      const slot = slots[index];
      const missing = slot.marks?.find((mark) => !holds(entry.label, mark));
      if (missing !== undefined) {
        findings.error(entry.place, `expected a label with "${missing}", but found ${entry.label}. ${mismatch}`);
        break;
      }
      // Where the two agree, the control file may have more digits.
      if (Math.abs(slot.value - entry.value) <= 0.50001 * lastDigit(entry.value)) continue;
      slot.value = entry.value;
      if (slot.line && slot.line.phase < 0 && !/^(Ln)?Q_base/.test(entry.label)) changed.push(entry);
    }
  }
  if (changed.length > 0 && findings.errors.length === 0) {
    const others =
      changed.length > 1 ? ` and ${changed.length - 1} more fixed parameters take` : ' is fixed, and takes';
    findings.warn(changed[0].place, `${changed[0].label}${others} the report's value in place of the control file's.`);
  }
}

/** The worth of the last digit that the report prints of a value. */
const lastDigit = (value: number): number => 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
