// Every test but the end-to-end ones. The scripts of package.json choose between the quick files and *.slow.test.js.
export default {
  test: {
    include: ["test/**/*.test.js"],
    exclude: ["test/e2e/**"],
    testTimeout: 120_000,
    maxWorkers: "100%",
    // Files share a process and its modules, as loading the source anew takes longer than most files' tests do.
    isolate: false,
    setupFiles: ["test/support/before-each-file.js"],
    // The bundles run as they are shipped, without Vite's transform.
    server: { deps: { external: [/\/dist\/[^/]+\.js$/] } },
    // No test uses TLS. With this set, Node reads all its certificates at each start, which tests do by the hundred.
    env: { NODE_EXTRA_CA_CERTS: "" },
  },
};
