import { sumBy } from '../../base/collections.ts';
import { projectRoot } from '../../base/repository.ts';
import { estimateTokens } from '../../pricing/tokens.ts';
import { qualifiedName } from '../../repository/source/outline.ts';
import { createScanner } from '../../repository/source/terms.ts';
import type { Candidate } from './candidates.ts';
import { gatherEvidence } from './evidence.ts';
import { parseQuery } from './query.ts';
import { rankFiles } from './rank.ts';
import { reasonFor } from './reason.ts';
import { scoreOf } from './signals.ts';

export interface PackFile {
  path: string;
  reason: string;
  /** An estimate for the lines from `offset`, counted from 1, to `offset + limit - 1`. */
  tokens: number;
  offset: number;
  limit: number;
  /** The definition that those lines hold or lie in. */
  symbol: string | null;
  fileLines: number;
  fileTokens: number;
  score: number;
}

export interface Pack {
  root: string;
  budgetTokens: number;
  /** Of the files within the budget. */
  tokens: number;
  files: (PackFile & { overBudget: boolean })[];
  tests: PackFile[];
}

export interface PackRequest {
  task: string;
  cwd: string;
  budgetTokens: number;
  maxFiles: number;
  model?: string;
  progress(message: string): void;
}

function packFile({ path, inspection, signals }: Candidate, reason: string, model?: string): PackFile {
  const { range, rangeChars, passage, fileLines, fileChars } = inspection;
  return {
    path,
    reason,
    tokens: estimateTokens(rangeChars, model),
    offset: range.first,
    limit: range.last - range.first + 1,
    symbol: passage.definition ? qualifiedName(passage.definition) : null,
    fileLines,
    fileTokens: estimateTokens(fileChars, model),
    score: Number(scoreOf(signals).toFixed(2)),
  };
}

export async function buildPack({
  task,
  cwd,
  budgetTokens,
  maxFiles,
  model,
  progress,
}: PackRequest): Promise<Pack> {
  const scan = createScanner();
  const query = parseQuery(task, scan);
  const ranking = rankFiles(query, await gatherEvidence(cwd, { query, scan, progress }), scan, maxFiles);
  let spent = 0;
  const files = ranking.files.slice(0, maxFiles).map((candidate) => {
    const file = packFile(candidate, reasonFor(candidate, query), model);
    spent += file.tokens;
    return { ...file, overBudget: spent > budgetTokens };
  });
  return {
    root: projectRoot(cwd),
    budgetTokens,
    tokens: sumBy(files, ({ tokens, overBudget }) => (overBudget ? 0 : tokens)),
    files,
    tests: ranking.tests.map((test) => packFile(test, test.tie ?? reasonFor(test, query), model)),
  };
}
