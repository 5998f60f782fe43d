import { F64, flatten, I32, i32, unsigned, v128, V128, vectorOf, type Address, type Code } from './encoding.js';

const SIGNATURES = {
  kernel: [[I32], [I32]],
  driver: [[I32, I32], []],
  scalarPair: [[F64, F64], [F64]],
  vector: [[V128], [V128]],
  vectorPair: [[V128, V128], [V128]],
};
export type Signature = keyof typeof SIGNATURES;

export function signatureIndex(signature: Signature): number {
  return Object.keys(SIGNATURES).indexOf(signature);
}

/** The index of `Math.pow`, the one imported function. */
export const HOST_POW = 0;

const SECTION = { type: 1, import: 2, function: 3, table: 4, export: 7, element: 9, code: 10 };
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function name(text: string): Code {
  return vectorOf([...text].map((letter) => letter.charCodeAt(0)));
}

function sized(code: Code): Code {
  const bytes = flatten(code);
  return [unsigned(bytes.length), bytes];
}

/** The functions of a module, and the read-only data that they expect at the start of memory. */
export class ModuleBuilder {
  private readonly functions: { signature: Signature; body: Code }[] = [];
  private readonly known = new Map<unknown, number>();
  private readonly blocks: { address: number; bytes: Uint8Array }[] = [];
  dataSize = 0;

  /** Makes something with an index or an address on first use. */
  once(key: unknown, make: () => number): number {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }

  addFunction(signature: Signature, body: Code): number {
    return HOST_POW + this.functions.push({ signature, body });
  }

  /** Returns the data's byte address. */
  addData({ buffer, byteLength }: ArrayBufferView): number {
    const address = this.dataSize;
    this.blocks.push({ address, bytes: new Uint8Array(buffer) });
    this.dataSize += 16 * Math.ceil(byteLength / 16);
    return address;
  }

  /** A double, or a bit pattern, in both lanes. V8 loads one faster than it builds an immediate. */
  splat(value: number | bigint): Code {
    const pair = () => (typeof value === 'number' ? Float64Array.of(value, value) : BigUint64Array.of(value, value));
    const address: Address = { base: i32.constant(0), offset: this.once(value, () => this.addData(pair())) };
    return v128.load(address);
  }

  writeData(memory: ArrayBuffer): void {
    const target = new Uint8Array(memory);
    for (const { address, bytes } of this.blocks) target.set(bytes, address);
  }

  /** The module imports `host.pow` and `host.memory`, holds the kernels in a table, and exports the driver as `run`. */
  encode(kernels: readonly number[], driver: number): Uint8Array<ArrayBuffer> {
    const section = (id: number, items: readonly Code[]) => [id, sized(vectorOf(items))];
    const tableSize = unsigned(kernels.length);
    const sections = [
      section(
        SECTION.type,
        Object.values(SIGNATURES).map((types) => [0x60, types.map(vectorOf)]),
      ),
      section(SECTION.import, [
        [name('host'), name('pow'), 0x00, signatureIndex('scalarPair')],
        [name('host'), name('memory'), 0x02, 0x00, 1],
      ]),
      section(
        SECTION.function,
        this.functions.map(({ signature }) => signatureIndex(signature)),
      ),
      section(SECTION.table, [[0x70, 0x01, tableSize, tableSize]]),
      section(SECTION.export, [[name('run'), 0x00, unsigned(driver)]]),
      section(SECTION.element, [[0x00, i32.constant(0), 0x0b, vectorOf(kernels.map(unsigned))]]),
      section(
        SECTION.code,
        this.functions.map(({ body }) => sized(body)),
      ),
    ];
    return new Uint8Array(flatten([HEADER, sections]));
  }
}
