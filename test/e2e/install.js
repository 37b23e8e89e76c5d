// Packs the package once, and installs the tarball in a project outside the checkout, as a user would.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup({ provide }) {
  const project = mkdtempSync(join(tmpdir(), "numlane-user-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", project]);
  const tarball = join(project, readdirSync(project)[0]);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  execFileSync("npm", ["install", "--silent", "--no-audit", tarball, "apache-arrow@21"], {
    cwd: project,
  });
  provide("project", project);
  provide("tarball", tarball);
  return () => rmSync(project, { recursive: true, force: true });
}
