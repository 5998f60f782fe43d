import { forEachCall, type Plan } from '../../compile/plan.js';
import type { Executable, Machine } from '../machine.js';
import { control, FunctionBody, i32, v128 } from './encoding.js';
import { familiesOf } from './families.js';
import { addFamily } from './kernel.js';
import { ModuleBuilder, signatureIndex } from './module.js';
import { BYTES, WORD } from './tile.js';

const PAGE = 65536;
const CACHE_LINE = 64;

/** Runs the calls between two addresses of a call list. */
function addDriver(module: ModuleBuilder): number {
  const body = new FunctionBody(2);
  const [call, end] = body.parameters;
  body.when(i32.notEqual(call.get, end.get), () => {
    const kernel = i32.load({ base: call.get, offset: 0 });
    body.emit(control.loop + call.set(control.callIndirect(signatureIndex('kernel'), kernel, call.get)));
    body.emit(control.repeatWhile(i32.notEqual(call.get, end.get)));
  });
  return module.addFunction('driver', body.finish(''));
}

export function hasSimd(): boolean {
  if (typeof WebAssembly === 'undefined') return false;
  const module = new ModuleBuilder();
  module.addFunction('vector', new FunctionBody(1).finish(v128.zero));
  return WebAssembly.validate(module.encode([], addDriver(module)));
}

/** Memory holds the module's own data, then the call lists with their addresses in bytes, then the heap. */
function instantiate(compiled: WebAssembly.Module, data: Uint8Array, plan: Plan): Machine {
  let end = data.length;
  const listAddresses = plan.stages.map(({ calls }) => (end += calls.byteLength) - calls.byteLength);
  const heapAddress = CACHE_LINE * Math.ceil(end / CACHE_LINE);
  const memory = new WebAssembly.Memory({ initial: 1 + Math.floor((heapAddress + BYTES * plan.heapSize) / PAGE) });
  new Uint8Array(memory.buffer).set(data);
  plan.stages.forEach(({ calls }, stage) => {
    const list = new Int32Array(memory.buffer, listAddresses[stage], calls.length);
    for (let at = 0; at < calls.length; at++) list[at] = heapAddress + BYTES * calls[at];
    forEachCall(plan, calls, (kernel, at) => (list[at - 1] = kernel));
  });
  const instance = new WebAssembly.Instance(compiled, { host: { pow: Math.pow, memory } });
  const run = instance.exports.run as (from: number, to: number) => void;
  return {
    heap: new Float64Array(memory.buffer, heapAddress, plan.heapSize),
    run: (stage, from, to) => run(listAddresses[stage] + WORD * from, listAddresses[stage] + WORD * to),
  };
}

/** A module's bytes, and the data that it expects at the start of its memory. */
export interface WasmCode {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly data: Uint8Array;
}

export function compileWasm({ bytes, data }: WasmCode): Executable {
  return instantiate.bind(undefined, new WebAssembly.Module(bytes), data);
}

export function generateWasm(plan: Plan): WasmCode {
  const module = new ModuleBuilder();
  const lengths = module.addData(Int32Array.from(plan.kernels, ({ shape }) => shape[0] ?? 1));
  const kernels = plan.kernels.map(() => 0);
  for (const family of familiesOf(plan)) {
    const shared = addFamily(module, family, lengths);
    for (const member of family.members) kernels[member] = shared;
  }
  return { bytes: module.encode(kernels, addDriver(module)), data: module.data() };
}
