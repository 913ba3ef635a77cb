import { decodeAs, type Encoding } from '../../base/text.ts';

export type Value = number | string | Buffer | null;

/** A variable-length integer, and the offset that follows it. */
export function readVarint(bytes: Buffer, from: number): [value: number, next: number] {
  let value = 0;
  for (let at = from; at < from + 8; at++) {
    const byte = bytes.readUInt8(at);
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return [value, at + 1];
  }
  return [value * 256 + bytes.readUInt8(from + 8), from + 9];
}

/** The sizes of the serial types below 12; from there on, the type gives the length of a blob or a text. */
const FIXED_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0];

function decodeValue(type: number, bytes: Buffer, encoding: Encoding): Value {
  if (type >= 12) return type % 2 === 0 ? bytes : decodeAs(bytes, encoding);
  if (type === 8 || type === 9) return type - 8;
  if (type === 7) return bytes.readDoubleBE();
  if (type === 6) return Number(bytes.readBigInt64BE());
  return bytes.length > 0 ? bytes.readIntBE(0, bytes.length) : null;
}

/** A row's values, as far as they lie whole in `payload`. */
export function decodeValues(payload: Buffer, encoding: Encoding, most = Number.POSITIVE_INFINITY): Value[] {
  const values: Value[] = [];
  const [headerBytes, firstType] = readVarint(payload, 0);
  for (let at = firstType, start = headerBytes; at < headerBytes && values.length < most; ) {
    const [type, next] = readVarint(payload, at);
    const end = start + (FIXED_BYTES[type] ?? Math.floor((type - 12) / 2));
    if (end > payload.length) break;
    values.push(decodeValue(type, payload.subarray(start, end), encoding));
    at = next;
    start = end;
  }
  return values;
}
