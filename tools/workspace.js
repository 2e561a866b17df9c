import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The packages in one folder of the workspace: `packages`, which are published, or `apps`. */
export const listPackages = (group = 'packages', base = root) =>
  readdirSync(join(base, group))
    .map((id) => ({ id, folder: join(base, group, id) }))
    .filter(({ folder }) => existsSync(join(folder, 'package.json')))
    .map((entry) => ({ ...entry, manifest: readManifest(entry.folder) }));

/** What the published packages export with types. `target` maps conditions to files. */
export const listEntryPoints = (base = root) =>
  listPackages('packages', base).flatMap((entry) =>
    Object.entries(entry.manifest.exports ?? {})
      .filter(([, target]) => target.types)
      .map(([path, target]) => ({ ...entry, path, target, specifier: entry.manifest.name + path.slice(1) })),
  );

export const sourceOf = (target) => target.default.replace('dist', 'src').replace(/js$/, 'ts');

export const packageOf = (specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0];

export const isOurs = (name) => name === 'cocp' || name.startsWith('@cocp/');

export const tarballName = ({ name, version }) => `${name.replace('@', '').replace('/', '-')}-${version}.tgz`;

const GENERATED = new Set(['node_modules', 'dist', 'bundle', 'generated']);

/** The paths of the source files under a folder whose names match a pattern. */
export const findFiles = (folder, pattern) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || GENERATED.has(entry.name)) return [];
    if (entry.isDirectory()) return findFiles(path, pattern);
    return pattern.test(entry.name) ? [path] : [];
  });

/** Ends a check: prints its faults, and fails if there are any. */
export function conclude(faults, success) {
  console.log(faults.length > 0 ? faults.join('\n') : success);
  process.exitCode = faults.length > 0 ? 1 : 0;
}
