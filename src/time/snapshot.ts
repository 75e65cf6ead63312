/** A tree of state to be stored. Numbers keep every bit, and may be infinite or NaN. */
export interface Snapshot {
  [key: string]: SnapshotValue;
}

export type SnapshotValue = number | string | boolean | undefined | Float64Array | Snapshot | SnapshotValue[];
