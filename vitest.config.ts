import { defineConfig } from "vitest/config";

// The package's tests compile the kernel again, so they have a command of their own: npm run test:package.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "package" ? "test/package/*.test.ts" : "test/**/*.test.ts"],
    exclude: mode === "package" ? [] : ["test/package/**"],
    // The default leaves one processor idle, which is half of a small machine.
    maxWorkers: "100%",
    env: JSON.parse(process.env.EDDYLINE_TEST_ENV ?? "{}"),
    testTimeout: mode === "package" ? 1_200_000 : 180_000,
    hookTimeout: mode === "package" ? 1_200_000 : 180_000,
  },
}));
