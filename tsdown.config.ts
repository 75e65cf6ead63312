import { defineConfig } from "tsdown";

export default defineConfig({
  entry: { index: "src/index.ts", cli: "src/cli/main.ts" },
  fixedExtension: false,
  dts: false,
  clean: ["dist/*.js"],
});
