import { z } from 'zod';
import { columnName } from '../src/io/csv/write.js';
import { matchKeyword } from '../src/spec/fields.js';
import { specSchema } from '../src/spec/spec.js';

type Schema = z.core.JSONSchema.JSONSchema;

const root = z.toJSONSchema(specSchema, { io: 'input', unrepresentable: 'any' });
const anchor = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const child = (schema: unknown): Schema | undefined =>
  typeof schema === 'object' && !Array.isArray(schema) ? (schema as Schema) : undefined;

/** What the page calls a definition of the schema. */
const titleOf = (definition: string): string => (definition === 'number' ? 'parameter' : definition);

function definitionOf(schema: Schema): string | undefined {
  return (schema.$ref ?? schema.allOf?.[0].$ref)?.split('/').at(-1);
}

/** Definitions without a name of their own are written where they are used. */
const isNameless = (definition?: string): definition is string => definition?.startsWith('__') ?? false;

function formsOf(schema: Schema): Schema[] {
  const definition = definitionOf(schema);
  if (isNameless(definition)) return formsOf(root.$defs?.[definition] ?? {});
  return (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];
}

/** The key and value that tell a form from its rivals: `curve: logistic`. */
function tagOf({ properties = {} }: Schema): string | undefined {
  const [key, value] =
    Object.entries(properties).find(([, property]) => typeof child(property)?.const === 'string') ?? [];
  return key && `${key}: ${child(value)?.const}`;
}

/** The sections still to write. A set of keys that stands in several places is written once. */
const queue: [title: string, schema: Schema][] = [];
const titles = new Map<string, string>();

function link(schema: Schema, path: string): string {
  const identity = JSON.stringify(schema.properties);
  const tag = tagOf(schema);
  const keys = Object.keys(schema.properties ?? {});
  if (keys.length <= 2 && keys.every((key) => ['from', 'to', 'first', 'last'].includes(key)))
    return `\`{ ${keys.join(', ')} }\``;
  if (!titles.has(identity)) {
    const plain = tag ? `${path} (${tag})` : path;
    const title = [...titles.values()].includes(plain) ? `${path} (${keys[0]})` : plain;
    titles.set(identity, title);
    queue.push([title, schema]);
  }
  return `[${tag ?? `{ ${keys[0]}${keys.length > 1 ? ', …' : ''} }`}](#${anchor(titles.get(identity) ?? '')})`;
}

function typeOf(schema: Schema, path: string): string {
  const forms = formsOf(schema).map((form) => {
    const definition = definitionOf(form);
    const [items, entries] = [child(form.items), child(form.additionalProperties)];
    if (definition) return `[${titleOf(definition)}](#${anchor(titleOf(definition))})`;
    if (form.enum ?? form.const !== undefined)
      return (form.enum ?? [form.const]).map((value) => `\`${value}\``).join(', ');
    if (form.properties) return link(form, path);
    if (form.type === 'array') return items ? `list of ${typeOf(items, path)}` : 'list';
    if (entries) return `names with ${typeOf(entries, `${path}.NAME`)}`;
    return (
      { number: 'value', integer: 'whole number', string: 'text', boolean: 'true or false' }[String(form.type)] ?? 'any'
    );
  });
  return forms.join(' or ');
}

const prefixOf = (title: string): string => title.replace(/ \(.*/, '');

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** A key of a section: its name, what it takes, and its notes. */
function cellsOf(title: string, key: string, schema: Schema, isNeeded = false): string[] {
  const prefix = prefixOf(title);
  const fallback =
    typeof schema.default === 'object' || schema.default === undefined ? '' : `Default \`${schema.default}\`.`;
  const notes = [isNeeded ? '**Needed.**' : '', schema.description, fallback].filter(Boolean).join(' ');
  const type = typeOf(schema, title === 'model' ? key : `${prefix}.${key}`);
  return [`\`${prefix.startsWith('data.') ? columnName(key) : key}\``, type, notes.replaceAll('|', '\\|')];
}

/** The keys that are there to match another program, which the tables of their own sections leave out. */
const setAside: { program: string; title: string; key: string; schema: Schema }[] = [];

function tableOf(title: string, { properties = {}, required = [], description }: Schema): string {
  const rows = Object.entries(properties).flatMap(([key, property]) => {
    const schema = child(property) ?? {};
    const program = schema[matchKeyword];
    if (typeof program !== 'string') return [cellsOf(title, key, schema, required.includes(key))];
    setAside.push({ program, title, key, schema });
    return [];
  });
  return [description ?? [], table(['key', 'takes', 'notes'], rows)].flat().join('\n\n');
}

/** Links to some sections. Several forms of one definition are named by it alone. */
function placesOf(sections: string[]): string {
  const [prefix, other] = new Set(sections.map(prefixOf));
  const places = sections.length > 1 && other === undefined && root.$defs?.[prefix] ? [prefix] : sections;
  return places.map((title) => `[${title}](#${anchor(title)})`).join(', ');
}

/** A key that stands in several sections is written once. */
function matchingSection(program: string): string[] {
  const keys = setAside.filter((entry) => entry.program === program);
  const identities = keys.map(({ key, schema }) => JSON.stringify([key, schema]));
  const rows = [...new Set(identities)].map((identity) => {
    const same = keys.filter((_, place) => identities[place] === identity);
    const [key, ...rest] = cellsOf(same[0].title, same[0].key, same[0].schema);
    return [key, placesOf(same.map(({ title }) => title)), ...rest];
  });
  return [
    `## Keys that match ${program}`,
    `These keys exist only to give ${program}'s answers, and its reader sets them. Any model may use them, but a new one needs none.`,
    table(['key', 'under', 'takes', 'notes'], rows),
    ...drain(),
  ];
}

function drain(): string[] {
  const sections: string[] = [];
  for (let next = queue.shift(); next; next = queue.shift()) {
    const waiting = queue.splice(0);
    sections.push(`${next[0].includes('.') || next[0].includes('(') ? '###' : '##'} ${next[0]}\n\n${tableOf(...next)}`);
    queue.push(...waiting);
  }
  return sections;
}

/** The page docs/model-keys.md, from the schema that validates models. */
export function modelKeysPage(): string {
  titles.clear();
  setAside.length = 0;
  queue.push(['model', { ...root, description: undefined }]);
  const model = drain();
  const shared = Object.entries(root.$defs ?? {}).flatMap(([definition, schema]) => {
    if (isNameless(definition)) return [];
    const name = titleOf(definition);
    titles.set(name, name);
    if (schema.properties) return [`## ${name}\n\n${tableOf(name, schema)}`, ...drain()];
    const forms = formsOf(schema).map((form) => `- ${typeOf(form, name)}`);
    return [`## ${name}`, schema.description ?? [], forms.join('\n'), drain()].flat();
  });
  const matching = [...new Set(setAside.map(({ program }) => program))].flatMap(matchingSection);
  const heading = `# Model keys

Every key of a model, and every column of its tables. [The model file](model-file.md) explains them. A _parameter_ may be
estimated or vary by year, and a _value_ is always fixed. In a file, each table under \`data\` is the path of a CSV file,
and compositions are laid out as [files](files.md) says. Keys that exist only to match another program are
listed apart, at the end. \`npm run docs\` writes this page from the schema.`;
  return `${[heading, ...model, ...shared, ...matching].join('\n\n')}\n`;
}
