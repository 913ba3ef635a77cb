/** What the module found out about its client. It keeps one for each session, and the doctor reads it. */
export interface ModuleStatus {
  /** Events that the client should have raised by now and did not, and calls that it does not have. */
  missing: string[];
  /** By event, why its hook last failed. */
  failures: Record<string, string>;
}

export const MODULE_STATUS_FILE = 'module.json';

/** What is lost without each part of the client's module interface. */
const LOSSES: Record<string, string> = {
  'process.open': 'the fast path for tool calls (the slower command hooks take them)',
  'tool.call': 'the fast path for tool calls (the slower command hooks take them)',
  'session.compact': 'folding',
  'session.append': 'trimming of listings',
  'tool.describe': 'trimming of tools',
  'prompt.submit': 'long output of /cco commands for the model',
};

/** A sentence for each thing that is off, with its reason. */
export function describeLosses({ missing, failures }: ModuleStatus): string[] {
  const off = (name: string): string => `Off: ${LOSSES[name] ?? `what cco does at ${name}`}`;
  return [
    ...missing.map((name) => `${off(name)}, because this client has no ${name}.`),
    ...Object.entries(failures).map(([name, why]) => `cco's hook on ${name} failed and was skipped: ${why}`),
  ];
}
