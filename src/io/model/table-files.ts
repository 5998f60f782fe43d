import { InputError, suggest, type Problem } from '../../spec/problems.js';
import type { TableName } from '../csv/columns.js';
import { decodeText } from '../decode.js';
import { basename, extname } from '../files/paths.js';
import { sheetsIn } from '../workbook/workbooks.js';
import { bareName } from '../yaml/forms.js';
import type { Place } from '../yaml/tree.js';
import { findNamed, type SourceReader } from './sources.js';

/** A text file, or one sheet of a workbook. */
export interface TableText {
  /** As messages name it: `data.xlsx#Landings` for a sheet, whose rows are its lines. */
  file: string;
  /** That of the sheet, or of the file without its ending. */
  name: string;
  text: string;
  warnings: Problem[];
}

const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** What a path holds: its text, the sheet that it names after a `#`, or each sheet that is shown and not empty. */
export function tableTextsAt(given: string, reader: SourceReader, place?: Place): TableText[] {
  const [, path = given, wanted] = /^(.*?\.xls[xm])\s*#(.*)$/i.exec(given) ?? [];
  const file = findNamed(path, place);
  const bytes = reader.read(file);
  if (wanted === undefined && !(isZip(bytes) && /\.xls[xm]$/i.test(file)))
    return [{ file, name: basename(file, extname(file)), text: decodeText(bytes, file), warnings: [] }];
  if (!isZip(bytes)) {
    decodeText(bytes, file);
    throw new InputError({ file, message: 'is text, and has no sheets. Name it without the #.' });
  }
  const sheets = sheetsIn(bytes, file);
  const exact = sheets.filter(({ name }) => name === wanted);
  const meant = sheets.filter(({ name, hidden, text }) =>
    wanted === undefined ? !hidden && text !== '' : bareName(name) === bareName(wanted),
  );
  if (meant.length === 0) {
    const names = sheets.map(({ name }) => name);
    const message = wanted === undefined ? 'is empty.' : `has no sheet "${wanted}".${suggest(wanted, names)}`;
    throw new InputError({ file, message });
  }
  return (exact.length > 0 ? exact : meant).map(({ name, text, warnings }) => {
    const sheet = `${file}#${name}`;
    return { file: sheet, name, text, warnings: warnings.map((warning) => ({ ...warning, file: sheet })) };
  });
}

/** The one table that a model file means by a path. Of several sheets: that of its name, or the only one with a header. */
export function tableTextAt(given: string, table: TableName, reader: SourceReader, place: Place): TableText {
  const all = tableTextsAt(given, reader, place);
  const named = all.filter(({ name }) => bareName(name) === bareName(table));
  const tabular = all.filter(({ text }) => /(^|\t)(year|age)(\t|$)/im.test(text));
  const meant = [all, named, tabular].find(({ length }) => length === 1);
  if (meant) return meant[0];
  const names = (tabular.length > 0 ? tabular : all).map(({ name }) => name);
  throw new InputError({
    ...place,
    message: `${given} has the sheets ${names.join(', ')}. Name one, as in ${given}#${names[0]}, with no space before the #.`,
  });
}
