/** Arrays of doubles as the bytes of a file. A covariance can take gigabytes, so neither way copies without need. */

export function bytesOfDoubles({ buffer, byteOffset, byteLength }: Float64Array): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function doublesOfBytes(bytes: Uint8Array): Float64Array {
  const isWhole = bytes.byteLength === bytes.buffer.byteLength;
  return new Float64Array((isWhole ? bytes : new Uint8Array(bytes)).buffer);
}
