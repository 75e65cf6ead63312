export interface Progress {
  time: number;
  /** The length and order of the last step. */
  step: number;
  order: number;
  steps: number;
  rejected: number;
  finished: boolean;
}
