import { type Problem, ProblemError } from '../../domain/problem.ts';
import { Conflict, RejectedWrite } from './table.ts';

/** What the Azure SDKs hang on an error. Its message is left out: it can hold a signed address or a row's text. */
interface SdkError {
  code?: string;
  statusCode?: number;
  details?: { odataError?: { code?: string } };
}

export const getStatus = (error: unknown): number | undefined => (error as SdkError).statusCode;

function getCode(error: unknown): string {
  const { details, code, statusCode } = error as SdkError;
  return (
    details?.odataError?.code ?? code ?? (statusCode ? `HTTP ${statusCode}` : 'no answer in time')
  );
}

export const isTableMissing = (error: unknown): boolean => getCode(error) === 'TableNotFound';

export function isTransient(error: unknown): boolean {
  const status = getStatus(error);
  if (status === undefined) return !(error instanceof ProblemError);
  return status >= 500 || status === 408 || status === 429;
}

export const unauthorized = (why: string): Problem => ({
  code: 'tables-unauthorized',
  needsAction: true,
  message: `Moodwire could not sign in to Table Storage (${why}).`,
  cure: 'Check the key in TABLES_CONNECTION or, with Entra, run `az login` and get the role Storage Table Data Contributor.',
});

export function translateError(error: unknown, doing: 'read' | 'write'): Error {
  if (error instanceof ProblemError) return error;
  const status = getStatus(error);
  const code = getCode(error);
  if (doing === 'write' && !code.startsWith('Table')) {
    if (status === 404 || status === 409 || status === 412) return new Conflict(code);
    if (status === 400 || status === 413)
      return new RejectedWrite(`Table Storage refused it (${code}).`);
  }
  if (status === 401 || status === 403) return new ProblemError(unauthorized(code));
  return new ProblemError({
    code: 'tables-unreachable',
    message: `Table Storage is not answering (${code}).`,
    cure: 'Check TABLES_CONNECTION and the network. With UseDevelopmentStorage=true, Azurite must be running.',
  });
}
