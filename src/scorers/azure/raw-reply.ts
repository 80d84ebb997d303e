// Replies are read in replies.ts. The SDK would read each one too, at twice the cost, so it is handed an empty one.
import type { TextAnalyticsClientOptions } from '@azure/ai-text-analytics';

type AddedPolicy = NonNullable<TextAnalyticsClientOptions['additionalPolicies']>[number];

const EMPTY_REPLY = '{"documents":[],"errors":[],"modelVersion":""}';

const bodies = new WeakMap<object, string>();

export const setReplyAside: AddedPolicy = {
  // Nearer to the wire than the SDK's own reading.
  position: 'perRetry',
  policy: {
    name: 'setReplyAside',
    async sendRequest(request, next) {
      const response = await next(request);
      if (response.status === 200) {
        bodies.set(response, response.bodyAsText ?? '');
        response.bodyAsText = EMPTY_REPLY;
      }
      return response;
    },
  },
};

/** The body that a successful response came with. */
export const getRawReply = (response?: object): string => (response && bodies.get(response)) ?? '';
