// z/OS puts a record descriptor word before each variable-length record: its length, then two zero bytes.

export const DESCRIPTOR_LENGTH = 4;
const LONGEST_RECORD = 32_760;

/** The length of the data after the descriptor at `at`, or nothing if there is none. */
export function describedLength(bytes: Buffer, at: number): number | undefined {
  if (at + DESCRIPTOR_LENGTH > bytes.length || bytes.readUInt16BE(at + 2) !== 0) return undefined;
  const length = bytes.readUInt16BE(at);
  return length >= DESCRIPTOR_LENGTH && length <= LONGEST_RECORD ? length - DESCRIPTOR_LENGTH : undefined;
}

/** The records of a sample that is a chain of descriptors from end to end. Its last may be cut short. */
export function describedRecords(sample: Buffer): Buffer[] | undefined {
  const records: Buffer[] = [];
  let at = 0;
  for (let length = describedLength(sample, at); length !== undefined; length = describedLength(sample, at)) {
    at += DESCRIPTOR_LENGTH + length;
    records.push(sample.subarray(at - length, at));
  }
  // A long chain is no accident, even if damage breaks it.
  const isChain = at === sample.length || records.length >= (at + DESCRIPTOR_LENGTH > sample.length ? 3 : 8);
  return isChain && records.length > 0 ? records : undefined;
}
