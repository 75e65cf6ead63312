// Writes case.schema.json and src/case/input.ts. `npm run schema` formats them afterwards.

import { writeFileSync } from "node:fs";
import { inputTypes, jsonSchema } from "./lib/case-schema.ts";

writeFileSync(new URL("../case.schema.json", import.meta.url), JSON.stringify(jsonSchema()));
writeFileSync(new URL("../src/case/input.ts", import.meta.url), inputTypes());
