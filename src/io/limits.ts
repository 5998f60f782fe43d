/** What is refused before it is read, each far above any real assessment. See docs/files.md. */
export const limits = {
  /** Of any input file. */
  fileBytes: 64 * 2 ** 20,
  /** Of a YAML file, which takes far longer to parse than a table. */
  yamlBytes: 4 * 2 ** 20,
  /** Of a workbook, once it is unpacked. */
  workbookBytes: 128 * 2 ** 20,
  /** Files in the archive that a workbook is. */
  workbookParts: 5000,
  /** Of all that is opened in the web page at once, with its zips unpacked. */
  openedBytes: 256 * 2 ** 20,
  /** Files among those. */
  openedFiles: 10_000,
  /** Levels of mappings and lists in a YAML file. */
  yamlDepth: 50,
  /** Values in a YAML file once its aliases are written out. */
  yamlValues: 1_000_000,
  /** Files in one chain of `extends`. */
  extendsDepth: 32,
  /** Columns of a table. */
  columns: 5000,
  /** Lines of a table. */
  lines: 1_000_000,
  /** Cells of a table. */
  cells: 10_000_000,
} as const;
