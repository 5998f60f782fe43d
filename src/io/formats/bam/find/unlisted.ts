/** What the `.dat` adds to the `.rdat`, and where the two disagree. */
import type { Problem } from '../../../../spec/problems.js';
import type { Input } from '../parse/inputs.js';
import type { BamOutput } from '../parse/output.js';
import { areNear, isNamesake, isNear } from './matching.js';
import { isFree, parameterOf, type BamParameter } from './parameters.js';

/** A template may fix a parameter whatever its phase in the `.dat`. */
const withoutPhase = (values: number[]): number[] => values.with(3, 0);

/** Whether an input is a parameter's start, bounds, phase and prior. */
function isParameter({ name, values }: Input): boolean {
  const [start, lower, upper, phase, , , priorType] = values;
  return (
    name !== '' &&
    values.length === 7 &&
    lower < upper &&
    lower <= start &&
    start <= upper &&
    Number.isInteger(phase) &&
    [1, 2, 3, 4].includes(priorType)
  );
}

/**
 * The parameters of the `.dat` that `parm.cons` leaves out. The estimate of one is NaN, unless it is fixed or stands
 * elsewhere in the `.rdat`.
 */
export function unlistedParameters(output: BamOutput, inputs: Input[]): BamParameter[] {
  const listed = output.columns('parm.cons');
  const left = new Set(listed);
  const elsewhere = [...output.columns('parms'), ...output.columns('sel.parms')];
  const given = inputs.filter(isParameter);
  const isTaken = ({ name, values }: Input, isStrict: boolean): boolean => {
    const column = [...left].find(
      (each) => areNear(withoutPhase(values), withoutPhase(each.values)) && (!isStrict || isNamesake(name, each.name)),
    );
    return column !== undefined && left.delete(column);
  };
  const rest = given.filter((input) => !isTaken(input, true)).filter((input) => !isTaken(input, false));
  return rest.flatMap(({ name, values }) => {
    const parameter = {
      ...parameterOf({ name: name.replace(/^set_/, ''), offset: listed[0].offset }, [...values, values[0]]),
      isUnlisted: true,
    };
    if (listed.some((each) => isNamesake(each.name, name) && left.has(each))) return [];
    if (!isFree(parameter)) return parameter;
    const reported = elsewhere.find((each) => isNamesake(each.name, name))?.values.at(-1) ?? NaN;
    const estimate =
      [reported, Math.log(reported)].find((value) => value >= parameter.lower && value <= parameter.upper) ?? NaN;
    return listed.some((each) => isNear(each.values[7], estimate)) ? [] : { ...parameter, estimate };
  });
}

/** The model is the one that BAM fitted, so an edit of the `.dat` since then would otherwise go unnoticed. */
export function editsOf(output: BamOutput, inputs: Input[], file: string): Problem[] {
  const lists = [
    ...output.series
      .filter(({ name }) => /\.ob$|^cv\./.test(name))
      .map(({ name, values }) => ({ name, values: values.filter((value) => value >= 0) })),
    ...output.matrices('comp.mats', /\.ob$/).map(({ name, rows }) => ({ name, values: rows.flat() })),
    ...output.columns('a.series').filter(({ name }) => /^(M$|mat\.|prop\.)/.test(name)),
    ...output.columns('parm.cons').map(({ name, values }) => ({ name, values: withoutPhase(values.slice(0, 7)) })),
  ];
  return inputs.flatMap((input) => {
    const own = isParameter(input) ? withoutPhase(input.values) : input.values;
    const alike = lists.filter(({ values }) => values.length === own.length && values.length > 4);
    const differences = alike.map(
      ({ values }) =>
        values.filter((value, place) => !isNear(value, own[place]) && (own[place] >= 0 || isParameter(input))).length,
    );
    if (input.name === '' || differences.includes(0) || new Set(own).size < 4) return [];
    const edited = alike.find(
      ({ name }, place) =>
        differences[place] <= Math.max(1, Math.min(5, own.length / 5)) &&
        (own.length !== 7 || isNamesake(name, input.name)),
    );
    if (!edited) return [];
    const message = `${input.name} is not quite the ${edited.name} of the .rdat, which is read. To fit other inputs, import the model and edit its files.`;
    return { file, line: input.line, message };
  });
}
