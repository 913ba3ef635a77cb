export { findInstructionFiles } from './discover.ts';
export { LEAN_TOKENS } from './sections.ts';
