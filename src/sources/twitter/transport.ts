import { Agent } from 'node:http';
import type { Socket } from 'node:net';
import {
  ApiPartialResponseError,
  ApiRequestError,
  ApiResponseError,
  type IClientSettings,
  TwitterApi,
} from 'twitter-api-v2';
import { getMessage, quoteService } from '../../domain/problem.ts';
import { SECOND } from '../../util/time.ts';
import { unreachable } from './problems.ts';
import { ReplyLostError, TransientError } from './refusal.ts';
import type { Reply } from './reply.ts';
import type { TwitterApiSettings } from './settings.ts';

/**
 * Sends one signed search. Returns the reply whatever its status, and throws only if no whole reply came in time:
 * a `ReplyLostError` if X may have billed for one.
 */
export async function send(
  api: TwitterApiSettings,
  parameters: Record<string, string | number | undefined>,
  timeoutMs: number,
): Promise<Reply> {
  const deadline = AbortSignal.timeout(timeoutMs);
  let connected = false;
  const options = {
    prefix: `${api.url}/2/`,
    fullResponse: true,
    // As text, because the SDK's own parsing drops the status of a reply that is not the JSON it claims to be.
    forceParseMode: 'text',
    requestEventDebugHandler(event: string, details: { socket: Socket }): void {
      if (event !== 'socket') return;
      whenConnected(details.socket, () => {
        connected = true;
      });
    },
  } as const;
  try {
    const { headers, data } = await createSdk(api, deadline).v2.get<string>(
      'tweets/search/recent',
      parameters,
      options,
    );
    return { status: 200, headers, body: data };
  } catch (error) {
    if (error instanceof ApiResponseError) {
      return { status: error.code, headers: error.headers, body: String(error.data) };
    }
    const cause = error instanceof ApiRequestError ? error.requestError : error;
    const why = deadline.aborted
      ? `gave up after ${timeoutMs / SECOND} s`
      : getMessage(cause) || 'no connection';
    const problem = unreachable(quoteService(why, Object.values(api.credentials)));
    const refused =
      error instanceof ApiPartialResponseError && (error.response.statusCode ?? 0) >= 400;
    throw connected && !refused ? new ReplyLostError(problem) : new TransientError(problem);
  }
}

/** Until then, no part of a request has left this machine. A socket that was kept alive is open already. */
function whenConnected(socket: Socket, listener: () => void): void {
  if (socket.readyState === 'open') listener();
  else socket.once('encrypted' in socket ? 'secureConnect' : 'connect', listener);
}

function createSdk({ url, credentials }: TwitterApiSettings, deadline: AbortSignal): TwitterApi {
  const settings: Partial<IClientSettings> = {
    // The SDK always calls `https.request`, which speaks plain HTTP only when given a plain agent.
    httpAgent: url.startsWith('http:') ? new Agent() : undefined,
    // Its own time-out counts only silence, so a reply that trickles would never end. A signal closes the socket.
    plugins: [
      {
        onBeforeRequest({ requestOptions }) {
          requestOptions.signal = deadline;
        },
      },
    ],
  };
  if ('bearerToken' in credentials) return new TwitterApi(credentials.bearerToken, settings);
  const { apiKey, apiSecret, accessToken, accessSecret } = credentials;
  return new TwitterApi(
    { appKey: apiKey, appSecret: apiSecret, accessToken, accessSecret },
    settings,
  );
}
