import { defineConfig } from 'vitest/config';

/** The slow tests, which need Slurm, Chromium, LibreOffice or a package registry. */
export default defineConfig({
  test: {
    include: ['test/integration/**/*.test.ts'],
    setupFiles: ['test/setup.ts'],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
