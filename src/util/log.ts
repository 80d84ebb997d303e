export type Fields = Record<string, string | number | boolean | undefined>;

/** One structured line for each call. Fields never hold a secret or a post's text. */
export interface Log {
  info(event: string, fields?: Fields): void;
  warn(event: string, fields?: Fields): void;
}
