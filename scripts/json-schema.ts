import { z } from 'zod';
import { modelFileSchema } from '../src/io/model/file-schema.js';

type Schema = Record<string, unknown>;

const orNull = (schema: Schema): Schema => ({ description: schema.description, anyOf: [schema, { type: 'null' }] });

/** In a file that changes another, any key may be left out, and any may be `null`. */
function loosen(schema: Schema): void {
  const { properties, additionalProperties, oneOf } = schema as Record<string, Record<string, Schema> | undefined>;
  delete schema.required;
  if (properties)
    schema.properties = Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, orNull(value)]));
  if (additionalProperties) schema.additionalProperties = orNull(additionalProperties);
  if (oneOf) Object.assign(schema, { anyOf: oneOf, oneOf: undefined });
}

function loosened(schema: Schema): Schema {
  return JSON.parse(JSON.stringify(schema), (_, node) => {
    if (node?.type === 'object' || Array.isArray(node?.oneOf)) loosen(node);
    const entry = node?.type === 'array' ? node.items : undefined;
    if (!entry?.properties?.from) return node;
    // A list of blocks or the like may be changed by the first years of its entries.
    return { anyOf: [node, { type: 'object', propertyNames: { pattern: '^-?\\d+$' } }] };
  });
}

/** A parameter or a schedule that is inherited may be multiplied. */
function allowScaleBy(definitions: Record<string, Schema>): void {
  const scaling = {
    type: 'object',
    required: ['scaleBy'],
    properties: { scaleBy: { type: 'number', exclusiveMinimum: 0 } },
  };
  for (const name of ['number', 'lengthSchedule']) definitions[name] = { anyOf: [definitions[name], scaling] };
}

function unless(key: string, usual: Schema, withKey: Schema): Schema {
  return { if: { type: 'object', required: [key] }, then: withKey, else: usual };
}

/** The JSON Schemas of a model file and of an overlay, by the names of their files. */
export function jsonSchemas(): Record<string, Schema> {
  const whole = z.toJSONSchema(modelFileSchema, { io: 'input', target: 'draft-7' });
  const overlay = loosened(whole);
  allowScaleBy(overlay.definitions as Record<string, Schema>);
  const { $schema, definitions, ...model } = whole;
  // An entry that is `like` another needs none of its keys.
  for (const [key, { additionalProperties: entry }] of Object.entries(
    model.properties as Record<string, Record<string, Schema>>,
  )) {
    if (!(entry?.properties as Schema | undefined)?.like) continue;
    const changes = { $ref: `overlay.schema.json#/properties/${key}/anyOf/0/additionalProperties` };
    Object.assign(model.properties?.[key] ?? {}, { additionalProperties: unless('like', entry, changes) });
  }
  return {
    'model.schema.json': {
      $schema,
      title: 'An otolith model',
      ...unless('extends', model, { $ref: 'overlay.schema.json' }),
      definitions,
    },
    'overlay.schema.json': { ...overlay, title: 'Changes to an otolith model' },
  };
}
