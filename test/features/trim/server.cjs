// The smallest MCP server: two tools, over standard input and output.
const tool = (name, _meta) => ({
  name,
  description: `Does ${name}.`,
  inputSchema: { type: 'object' },
  _meta,
});
const RESULTS = {
  initialize: {
    protocolVersion: '2025-06-18',
    capabilities: { tools: {} },
    serverInfo: { name: 'shop', version: '1' },
  },
  'tools/list': { tools: [tool('order'), tool('pinned', { 'anthropic/alwaysLoad': true })] },
  'tools/call': { content: [{ type: 'text', text: 'Ordered.' }] },
};

require('node:readline')
  .createInterface({ input: process.stdin })
  .on('line', (line) => {
    const { id, method } = JSON.parse(line);
    if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, result: RESULTS[method] ?? {} }));
  });
