import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { expectMainJob, installInto, shell } from "./consumer.ts";

test("an install from a git URL builds both back ends, and runs the cylinder", () => {
  const folder = scratchFolder();
  const [repository, project] = [join(folder, "repository"), join(folder, "my project")];
  // A repository of the files as they are now, committed or not.
  const files = shell(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(repository, file));
  shell(repository, "git", "init", "--quiet");
  shell(repository, "git", "add", "--all");
  shell(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@localhost",
    "commit",
    "--no-gpg-sign",
    "-qm",
    "All",
  );
  installInto(project, `git+${pathToFileURL(repository)}`);
  expectMainJob(project);
});
