import type { AlertView } from '../queries/alerts.ts';
import { fingerprint } from '../util/fingerprint.ts';
import { defineChannel } from './define.ts';
import { buildParagraphs, DASHBOARD_LABEL } from './message.ts';
import { defineAddress, postJson } from './post-json.ts';

export const teams = defineChannel({
  name: 'teams',
  label: 'Teams',
  order: 2,
  settings: {
    ALERT_TEAMS_URL: defineAddress(
      'A Teams Workflows webhook. Teams only says that it accepted a message, so check that the test arrives',
    ),
  },
  enabledBy: 'ALERT_TEAMS_URL',
  configure: ({ ALERT_TEAMS_URL: url = '' }) => ({ url }),
  create: ({ url }, { clock }) => ({
    account: fingerprint(url),
    send: (alert) => postJson({ name: 'teams', url, clock }, JSON.stringify(formatAlert(alert))),
  }),
});

function formatAlert(alert: AlertView): object {
  // A TextBlock would render Markdown.
  const body = buildParagraphs(alert).map(({ text, link }, at) => ({
    type: 'RichTextBlock',
    inlines: [
      { type: 'TextRun', text: `${text} `, weight: at === 0 ? 'Bolder' : 'Default' },
      ...(link
        ? [
            {
              type: 'TextRun',
              text: link.label,
              selectAction: { type: 'Action.OpenUrl', url: link.url },
            },
          ]
        : []),
    ],
  }));
  const content = {
    type: 'AdaptiveCard',
    version: '1.4',
    body,
    actions: [{ type: 'Action.OpenUrl', title: DASHBOARD_LABEL, url: alert.link }],
  };
  return {
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  };
}
