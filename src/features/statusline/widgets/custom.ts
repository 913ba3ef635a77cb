import { plainText } from '../sources/commands.ts';
import { type Widgets, words } from '../widget.ts';

export const customWidgets: Widgets = {
  text: { about: 'Your own "text"', priority: 30, read: (_, { text }) => words(text) },
  link: {
    about: 'Your own "text", linked to "url"',
    priority: 30,
    read: (_, { text, url }) => (url ? { text: text ?? url, url, tone: 'place' } : undefined),
  },
  command: {
    about: 'The first line that your "command" prints within "timeoutMs"',
    priority: 30,
    read: ({ output }, { command = '' }) =>
      words(
        plainText(output(command) ?? '')
          .trim()
          .split('\n')[0]
          ?.trim(),
      ),
  },
};
