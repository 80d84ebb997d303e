import { parse } from 'dotenv';
import { ALL_SETTINGS } from '../catalogue.ts';

const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*[=:](.*)$/gm;

/** Reads as dotenv does, except where that would silently change a query, a secret or a Windows path. */
export function parseDotEnv(text: string): Record<string, string> {
  // dotenv would make line breaks of "C:\new\records". No text file holds a zero, so one can stand in.
  const values = parse(text.replace(/\\(?=[nr])/g, '\0'));
  const typed = new Map([...text.matchAll(ASSIGNMENT)].map(([, name, rest]) => [name, rest]));

  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const read = ALL_SETTINGS[name]?.keepsHash ? readQuery : readPlain;
      return [name, read(typed.get(name) ?? value, value.replaceAll('\0', '\\'))];
    }),
  );
}

/** Inside double quotes, `azd env get-values` escapes these four. No path has a backslash before one. */
const unescaped = (typed: string, parsed: string): string =>
  /^\s*"/.test(typed) ? parsed.replace(/\\(["$!`])/g, '$1') : parsed;

/** As in a shell, a `#` inside a word starts no comment. */
function readPlain(typed: string, parsed: string): string {
  return /^\s*['"`]/.test(typed) ? unescaped(typed, parsed) : typed.replace(/(^|\s)#.*/, '').trim();
}

/** Only a `#` that stands alone starts a comment, and quotes are the query's own unless they enclose all of it. */
function readQuery(typed: string, parsed: string): string {
  const enclosed = /^\s*(['"`])(?:\\.|(?!\1)[^\\])*(?:\1\s*(?:#+(?:\s.*)?)?)?$/.test(typed);
  return enclosed ? unescaped(typed, parsed) : typed.replace(/(^|\s)#+(\s.*)?$/, '').trim();
}
