/**
 * The tracing backend for tfjs. Its tensors hold no numbers: one on the way forward stands for a node of the graph, and
 * one on the way back for the parts of a gradient. So nothing passes through float32, and the gradient of a slice is
 * never padded to the whole tensor.
 */
import {
  Add,
  engine,
  getBackend,
  getKernel,
  KernelBackend,
  registerBackend,
  registerGradient,
  registerKernel,
  removeBackend,
  setBackend,
  type GradConfig,
  type NamedAttrMap,
  type NamedTensorMap,
  Tensor as TfTensor,
  type TensorInfo,
} from '@tensorflow/tfjs-core';
import type { Part } from '../graph/assemble.js';

const BACKEND = 'otolith-trace';
const KERNEL = 'OtolithNode';

/** Takes the parts of a node's gradient, and gives the parts that it sends to each input. */
export type Pullback = (gradient: readonly Part[]) => Part[][];

interface Attributes {
  readonly pullback: Pullback;
}

class TracingBackend extends KernelBackend {
  override write(): never {
    throw new Error('The tracing backend takes no numbers from tfjs, which may have rounded them to float32.');
  }
  override disposeData(): boolean {
    return false;
  }
  override numDataIds(): number {
    return 0;
  }
  override dispose(): void {}
}

let nextId = 0;

/** The tfjs tensor that carries these parts of a gradient. It owns no memory, so the engine is not asked to track it. */
export function carrier(parts: Part[] = []): TfTensor {
  return new TfTensor([], 'float32', parts, nextId++);
}

export function partsOf(tensor: TensorInfo): Part[] {
  return tensor.dataId as Part[];
}

/** Puts a node on tfjs's tape. */
export function runNode(inputs: readonly TfTensor[], pullback: Pullback): TfTensor {
  const attributes: Attributes = { pullback };
  return engine().runKernel(KERNEL, inputs as unknown as NamedTensorMap, attributes as unknown as NamedAttrMap);
}

function registerKernels(): void {
  registerKernel({ kernelName: KERNEL, backendName: BACKEND, kernelFunc: () => carrier() });
  registerKernel({
    kernelName: Add,
    backendName: BACKEND,
    // tfjs adds only to accumulate a gradient, and discards the old total, so that list may grow in place.
    kernelFunc: ({ inputs }) => {
      const total = partsOf(inputs.a!);
      for (const part of partsOf(inputs.b!)) total.push(part);
      return carrier(total);
    },
  });
  registerGradient({
    kernelName: KERNEL,
    gradFunc: (gradient, _saved, attributes) => {
      const sent = (attributes as unknown as Attributes).pullback(partsOf(gradient as TfTensor));
      return sent.map((parts) => () => carrier(parts)) as unknown as ReturnType<GradConfig['gradFunc']>;
    },
  });
}

/** Runs `task` on a registered backend of tfjs. The active backend is global, so the caller's is put back. */
export function onBackend<Result>(name: string, task: () => Result): Result {
  const previous = getBackend();
  void setBackend(name);
  try {
    return task();
  } finally {
    if (previous && previous !== name) void setBackend(previous);
  }
}

/** Runs `task` on the tracing backend, which exists only meanwhile, so that tfjs never picks it for other work. */
export function onTracingBackend<Result>(task: () => Result): Result {
  if (!getKernel(KERNEL, BACKEND)) registerKernels();
  nextId = 0; // The tape keys its tables by id, and small ones are much faster.
  registerBackend(BACKEND, () => new TracingBackend(), -Infinity);
  try {
    return onBackend(BACKEND, task);
  } finally {
    removeBackend(BACKEND);
  }
}
