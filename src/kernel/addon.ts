import type { Backend, Connection } from "./connection.ts";

interface AddonConnection extends Omit<Connection, "backend" | "view"> {
  buffer(handle: number): ArrayBuffer;
}

/** What `native/addon/binding.cpp` exports. */
export interface Addon {
  Connection: new (portable: boolean) => AddonConnection;
}

/** `portable` keeps to the baseline instruction set, whatever the processor offers. */
export function connectAddon(addon: Addon, portable = false, backend: Backend = "native"): Connection {
  const open = new addon.Connection(portable);
  return {
    backend,
    instructions: open.instructions,
    names: open.names,
    call: (index, count) => open.call(index, count),
    message: () => open.message(),
    view: (handle, type, length) => new type(open.buffer(handle), 0, length),
    forget: (handle) => open.forget(handle),
    close: () => open.close(),
  };
}
