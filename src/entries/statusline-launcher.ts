import { findStatusLineBundle } from '../features/statusline/setup/locate.ts';

// Set-up copies this bundle into the data folder, which gives the client's settings a path that never changes.
// Copies outlive the version that made them: `printStatusLine` in `dist/statusline.cjs` is a promise to them.

const bundle = findStatusLineBundle(__dirname);
if (bundle) void require(bundle).printStatusLine();
