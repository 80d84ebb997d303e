import { expect, test } from 'vitest';
import { wasNeverSent } from '../../src/scorers/never-sent.ts';

test.each([
  'ENOTFOUND',
  'UND_ERR_CONNECT_TIMEOUT',
  'CERT_HAS_EXPIRED',
  'UNABLE_TO_VERIFY_LEAF_SIGNATURE',
])('%s comes before anything is sent', (code) => expect(wasNeverSent(code)).toBe(true));

test.each(['ECONNRESET', 'UND_ERR_SOCKET', 'ERR_SSL_DECRYPTION_FAILED_OR_BAD_RECORD_MAC', ''])(
  '"%s" may come after the service has done the work',
  (code) => expect(wasNeverSent(code)).toBe(false),
);
