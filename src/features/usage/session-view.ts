import type { RequestRow, Turn } from '../../ledger/session-detail.ts';
import { canonicalModel } from '../../pricing/model-id.ts';
import { compact, integer, plural } from '../../terminal/format.ts';
import { lines } from '../../terminal/screen.ts';
import { type Column, table } from '../../terminal/table.ts';
import type { UsageView } from './summary-view.ts';

const MAX_TURNS = 10;

export function turnTable(turns: Turn[], view: UsageView, mark: string): string {
  const costliest = turns.toSorted((a, b) => b.costUsd - a.costUsd).slice(0, MAX_TURNS);
  const columns: Column<Turn>[] = [
    { title: 'Turn', cell: ({ turn }) => integer(turn), align: 'right' },
    { title: 'Requests', cell: ({ requests }) => integer(requests), align: 'right' },
    { title: 'Cost', cell: ({ costUsd }) => mark + view.money(costUsd), align: 'right' },
    {
      title: 'Costliest prompts',
      cell: ({ prompt, subagentId, sideCalls }) =>
        sideCalls ? '(side calls)' : (subagentId ? 'subagent: ' : '') + (prompt ?? '(not in a log)'),
      shrink: 'start',
    },
  ];
  return table(costliest, columns, view.screen);
}

export function requestTable(rows: RequestRow[], { calendar, money, screen, limit }: UsageView): string {
  const costliest = new Set(rows.toSorted((a, b) => (b.costUsd ?? 0) - (a.costUsd ?? 0)).slice(0, limit));
  const mark = ({ estimated }: RequestRow): string => (estimated ? '~' : '');
  const tokens = (title: string, field: keyof RequestRow & `${string}Tokens`): Column<RequestRow> => ({
    title,
    cell: (row) => mark(row) + compact(row[field]),
    align: 'right',
  });
  const context = tokens('Context', 'contextTokens');
  const columns: Column<RequestRow>[] = [
    { title: 'Turn', cell: ({ turn }) => integer(turn), align: 'right' },
    { title: 'Time', cell: ({ timestamp }) => calendar.minute(Date.parse(timestamp)).slice('YYYY-'.length) },
    { title: 'Model', cell: ({ model }) => canonicalModel(model), shrink: 'start' },
    { ...context, cell: (row) => (row.sideCalls ? 'side calls' : context.cell(row)) },
    { ...tokens('Cache write', 'cacheWriteTokens'), optional: true },
    tokens('Output', 'outputTokens'),
    {
      title: 'Cost',
      cell: (row) => (row.costUsd === null ? 'unpriced' : mark(row) + money(row.costUsd)),
      align: 'right',
    },
  ];
  const hidden = rows.length - costliest.size;
  return lines(
    table(
      rows.filter((row) => costliest.has(row)),
      columns,
      screen,
    ),
    hidden > 0 && `and ${plural(hidden, 'cheaper request')}; --all shows them`,
  );
}
