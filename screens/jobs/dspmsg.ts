import { messageList } from '../../engine/jobs/message-commands.js';
import { ALERT } from '../display/canvas.js';
import { messageTopic } from '../panels/help.js';
import { listScreen, type Screen } from '../screen.js';

export const messagesScreen: Screen = listScreen(messageList, {
  views: [
    ['time', 'reply', 'text'],
    ['date', 'time', 'text'],
  ],
  options: {
    2: { label: 'Reply', command: ({ key }) => `SNDRPY MSGKEY(${key})`, prompt: true },
    4: { label: 'Remove', command: ({ key }) => `RMVMSG MSGKEY(${key})` },
    5: {
      label: 'Display details',
      open: (row, ui) => ui.showHelp([messageTopic(row)], 'Additional Message Information'),
    },
  },
  style: ({ replies, reply }) => (replies && !reply ? ALERT : undefined),
});
