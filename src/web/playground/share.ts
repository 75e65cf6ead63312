// A case within a link. It lies in the fragment, which no server sees, and is only ever put in the editor.
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { LIMITS } from "../../case/limits.ts";
import { InputError } from "../../errors.ts";

const PREFIX = "#case=";
/** It also bounds the work of inflating a link. */
const LONGEST = 32_000;

export function encodeLink(text: string): string {
  const bytes = deflateSync(strToU8(text));
  if ((4 * bytes.length) / 3 > LONGEST) throw new InputError("This case is too long for a link. Save it as a file.");
  const base64 = btoa(strFromU8(bytes, true));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Nothing if the fragment holds no case. */
export function decodeLink(fragment: string): string | undefined {
  if (!fragment.startsWith(PREFIX)) return undefined;
  const damaged = new InputError("The link is damaged or cut short, so its case cannot be read.");
  const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
  try {
    const bytes = base64.length <= LONGEST ? inflateSync(strToU8(atob(base64), true)) : [];
    if (bytes.length > 0 && bytes.length <= LIMITS.caseBytes) return strFromU8(bytes as Uint8Array);
  } catch {
    throw damaged;
  }
  throw damaged;
}
