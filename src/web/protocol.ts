// The messages between a page and its worker.
import { InputError, type Problem, SolverError } from "../errors.ts";
import type { Progress } from "../time/stepper.ts";

export type Query = "fields" | "evaluate" | "spectrum" | "series" | "summary" | "checkpoint";
export type Method = "start" | "step" | "run" | "abort" | Query;
export type Callback = "onNote" | "onWarning" | "onProgress";

export interface Request {
  id: number;
  method: Method;
  parameters: unknown[];
}

/** A clone of an error would lose its class. */
export interface Failure {
  name: string;
  message: string;
  problems?: readonly Problem[];
}

export type Reply = { progress?: Progress } & (
  | { id: number; value?: unknown; failure?: Failure }
  | { callback: Callback; value: unknown }
);

export function toFailure(error: unknown): Failure {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  return { name, message, problems: error instanceof InputError ? error.problems : undefined };
}

export function fromFailure({ name, message, problems }: Failure): Error {
  if (problems) return new InputError(problems);
  return name === "SolverError" ? new SolverError(message) : Object.assign(new Error(message), { name });
}
