import { buildPackage } from "./lib/build.mjs";
import { run, runPackage } from "./lib/shell.mjs";

// The page's types come from the built package.
buildPackage();
run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["fmt", "--manifest-path", "fuzz/Cargo.toml", "--check"]);
run("cargo", ["clippy", "--locked", "--all-targets", "--all-features", "--", "-D", "warnings"]);
run("cargo", ["clippy", "--manifest-path", "fuzz/Cargo.toml", "--target-dir", "target", "--", "-D", "warnings"]);
runPackage("@biomejs/biome", "biome", ["ci", "--error-on-warnings"]);
runPackage("typescript", "tsc", []);
run(process.execPath, ["scripts/settings-reference.mjs", "--check"]);
