import { bytes, F64, I32, i32, toBytes, unsigned, v128, V128, vectorOf, type Address, type Code } from './encoding.js';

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
const HEADER = '\0asm' + bytes(1, 0, 0, 0);

function name(text: string): Code {
  return unsigned(text.length) + text;
}

function section(id: number, items: readonly Code[]): Code {
  const content = vectorOf(items);
  return bytes(id) + unsigned(content.length) + content;
}

/** The functions of a module, and the read-only data that they expect at the start of memory. */
export class ModuleBuilder {
  private readonly functions: { signature: Signature; body: Uint8Array }[] = [];
  private readonly known = new Map<unknown, number>();
  private readonly blocks: { address: number; data: Uint8Array }[] = [];
  private dataSize = 0;

  /** Makes something with an index or an address on first use. */
  once(key: unknown, make: () => number): number {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key)!;
  }

  addFunction(signature: Signature, body: Uint8Array): number {
    return HOST_POW + this.functions.push({ signature, body });
  }

  /** Returns the data's byte address. */
  addData({ buffer, byteLength }: ArrayBufferView): number {
    const address = this.dataSize;
    this.blocks.push({ address, data: new Uint8Array(buffer) });
    this.dataSize += 16 * Math.ceil(byteLength / 16);
    return address;
  }

  /** A double, or a bit pattern, in both lanes. V8 loads one faster than it builds an immediate. */
  splat(value: number | bigint): Code {
    const pair = () => (typeof value === 'number' ? Float64Array.of(value, value) : BigUint64Array.of(value, value));
    const address: Address = { base: i32.constant(0), offset: this.once(value, () => this.addData(pair())) };
    return v128.load(address);
  }

  data(): Uint8Array {
    const all = new Uint8Array(this.dataSize);
    for (const { address, data } of this.blocks) all.set(data, address);
    return all;
  }

  /** The module imports `host.pow` and `host.memory`, holds the kernels in a table, and exports the driver as `run`. */
  encode(kernels: readonly number[], driver: number): Uint8Array<ArrayBuffer> {
    const tableSize = unsigned(kernels.length);
    const bodies = this.functions.map(({ body }) => body);
    const count = unsigned(bodies.length);
    const codeSize = bodies.reduce((total, body) => total + body.length, 0);
    const head = [
      HEADER,
      section(
        SECTION.type,
        Object.values(SIGNATURES).map((types) => bytes(0x60) + types.map(vectorOf).join('')),
      ),
      section(SECTION.import, [
        name('host') + name('pow') + bytes(0x00, signatureIndex('scalarPair')),
        name('host') + name('memory') + bytes(0x02, 0x00, 1),
      ]),
      section(
        SECTION.function,
        this.functions.map(({ signature }) => bytes(signatureIndex(signature))),
      ),
      section(SECTION.table, [bytes(0x70, 0x01) + tableSize + tableSize]),
      section(SECTION.export, [name('run') + bytes(0x00) + unsigned(driver)]),
      section(SECTION.element, [bytes(0x00) + i32.constant(0) + bytes(0x0b) + vectorOf(kernels.map(unsigned))]),
      bytes(SECTION.code) + unsigned(count.length + codeSize) + count,
    ].join('');
    const module = new Uint8Array(head.length + codeSize);
    let end = 0;
    for (const piece of [toBytes(head), ...bodies]) {
      module.set(piece, end);
      end += piece.length;
    }
    return module;
  }
}
