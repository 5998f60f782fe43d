/** What a checkout declares: the library's types, and the schema of a model file. */
import { join } from 'node:path';
import ts from 'typescript';
import { leaf, type Named } from './shapes.js';

/** Each export, with every field, argument, result and choice of words that its type leads to. */
export function libraryOf(checkout: string): Named {
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile);
  const entry = join(checkout, 'src', 'index.ts');
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, checkout);
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  // The published types lead to no package but zod, and the others are slow to read.
  host.fileExists = (path) => !/node_modules.(?!zod)/.test(path) && ts.sys.fileExists(path);
  const program = ts.createProgram([entry], { ...options, lib: ['lib.es2023.d.ts'], types: [] }, host);
  const checker = program.getTypeChecker();
  const isBuiltIn = (symbol) =>
    symbol?.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

  function partsOf(type: ts.Type): [string, Named][] {
    if (type.isUnion()) return type.types.flatMap(partsOf);
    if (type.isStringLiteral()) return [[`"${type.value}"`, leaf]];
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    if (checker.isArrayLikeType(type)) return [['[]', named(type.getNumberIndexType())]];
    if (type.symbol?.name === 'Promise') return [['await', named(checker.getAwaitedType(type))]];
    // A mapped type such as `Pick` is declared by the language, but its fields are ours.
    if (isBuiltIn(type.symbol) && !(type.objectFlags & ts.ObjectFlags.Mapped)) return [];
    const fields = type.getProperties().filter((field) => !isBuiltIn(field));
    return [
      ...fields.map((field) => [field.name, named(checker.getTypeOfSymbol(field))]),
      ...checker.getIndexInfosOfType(type).map((index) => ['*', named(index.type)]),
      ...[...type.getCallSignatures(), ...type.getConstructSignatures()].flatMap((signature) => [
        ...signature.parameters.map((given, place) => [`argument ${place + 1}`, named(checker.getTypeOfSymbol(given))]),
        ['result', named(signature.getReturnType())],
      ]),
    ];
  }
  const named = (type: ts.Type): Named => ({ id: type, parts: () => partsOf(type) });

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  const parts = exported.flatMap((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const isValue = symbol.flags & ts.SymbolFlags.Value && !alias.declarations.some(ts.isTypeOnlyExportDeclaration);
    return [
      ...(isValue ? [[alias.name, named(checker.getTypeOfSymbol(symbol))]] : []),
      ...(symbol.flags & ts.SymbolFlags.Type
        ? [[`type ${alias.name}`, named(checker.getDeclaredTypeOfSymbol(symbol))]]
        : []),
    ];
  });
  return { id: entry, parts: () => parts };
}

/** Each key of a JSON Schema, with the words that it may take. */
export function keysOf(whole): Named {
  function partsOf(schema): [string, Named][] {
    if (schema.$ref)
      return partsOf(
        schema.$ref
          .split('/')
          .slice(1)
          .reduce((node, key) => node[key], whole),
      );
    const words = [schema.const, ...(schema.enum ?? []), ...(schema.propertyNames?.enum ?? [])];
    return [
      ...[schema.anyOf, schema.oneOf, schema.allOf].flatMap((forms = []) => forms.flatMap(partsOf)),
      ...words.filter((word) => typeof word === 'string').map((word) => [`"${word}"`, leaf]),
      ...Object.entries(schema.properties ?? {}).map(([key, below]) => [key, named(below)]),
      ...[schema.items ?? []].flat().map((item) => ['[]', named(item)]),
      ...(schema.additionalProperties ? [['*', named(schema.additionalProperties)]] : []),
    ];
  }
  const named = (schema): Named => ({ id: schema, parts: () => partsOf(schema) });
  return named(whole);
}
