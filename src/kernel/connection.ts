export type Backend = "native" | "wasm" | "petsc";

export interface ViewConstructor<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** The C interface of `native/kernel.h`, as each back end offers it. */
export interface Connection {
  readonly backend: Backend;
  readonly instructions: string;
  readonly names: readonly string[];
  call(index: number, count: number): number;
  message(): string;
  /** An array's memory in place. Handle 0 is the list of arguments. */
  view<View>(handle: number, type: ViewConstructor<View>, length: number): View;
  /** Called before an array is released. */
  forget(handle: number): void;
  /** The bytes that the back end holds outside the process's heap, where it can tell. */
  memoryBytes?(): number;
  close(): void;
}
