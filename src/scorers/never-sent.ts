/** Node's codes for a connection that was never made: no address, no listener, no TLS, or no trusted certificate. */
const NEVER_CONNECTED = [
  /^(ENOTFOUND|EAI_AGAIN)$/,
  /^(ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|UND_ERR_CONNECT_TIMEOUT)$/,
  /^(EPROTO|ERR_SSL_WRONG_VERSION_NUMBER|ERR_SSL_PACKET_LENGTH_TOO_LONG)$/,
  /CERT|^UNABLE_TO_/,
];

/** Whether a request that failed with this code cannot have reached the service, and so cost nothing. */
export const wasNeverSent = (code: string): boolean =>
  NEVER_CONNECTED.some((pattern) => pattern.test(code));
