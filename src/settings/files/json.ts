import {
  createScanner,
  getNodeValue,
  type ParseError,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import { excerpt, InputError } from '../../domain/problem.ts';

const MAX_DEPTH = 20;

/** JSON as people write it, with comments and trailing commas. A fault names its line and quotes no value. */
export function parseJson(text: string, label: string): unknown {
  refuseDeepNesting(text, label);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const line = text.slice(0, error.offset).split('\n').length;
    const what = printParseErrorCode(error.error).replace(/\B[A-Z]/g, ' $&');
    const cure =
      what === 'Invalid Escape Character'
        ? 'Write each backslash twice.'
        : 'Check its commas, brackets and "quotes".';
    throw new InputError(`${label}, line ${line}: not valid JSON (${what.toLowerCase()}). ${cure}`);
  }
  refuseRepeatedKeys(text, label);
  return tree && getNodeValue(tree);
}

/** The parser recurses, so this comes first, and looks at the tokens alone. */
function refuseDeepNesting(text: string, label: string): void {
  const scanner = createScanner(text, true);
  const open: string[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const token = text.charAt(scanner.getTokenOffset());
    if (token === '[') open.push(']');
    if (token === '{') open.push('}');
    if (token === open.at(-1)) open.pop();
    if (open.length > MAX_DEPTH) {
      const line = scanner.getTokenStartLine() + 1;
      throw new InputError(
        `${label}, line ${line}: nested more than ${MAX_DEPTH} deep. Check its brackets.`,
      );
    }
  }
}

/** The later one would silently win. */
function refuseRepeatedKeys(text: string, label: string): void {
  const seen = new Set<string>();
  visit(text, {
    onObjectProperty(key, _offset, _length, line, _column, parents) {
      const path = JSON.stringify([...parents(), key]);
      // Keys such as "//" stand in for comments.
      if (seen.has(path) && /^\w+$/.test(key)) {
        throw new InputError(
          `${label}, line ${line + 1}: "${excerpt(key)}" is given twice. Remove one.`,
        );
      }
      seen.add(path);
    },
  });
}
