export default {
  test: { include: ["test/**/*.test.js"], exclude: ["test/e2e/**"], testTimeout: 120_000, maxWorkers: "100%" },
};
